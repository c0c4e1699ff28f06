package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.costate.fit.Progress;
import org.junit.jupiter.api.Test;

class RecorderTest {
  private int copies;

  @Test
  void aMillionStepsCopyAFewHundredPoints() {
    var recorder = new Recorder(0, 0);
    for (int step = 0; step <= 1_000_000; step++) {
      recorder.accept(new Step(step, 1));
    }

    assertThat(copies).isEqualTo(recorder.all().size()).isBetween(600, 650);
  }

  @Test
  void afterAWriteTheNextStepIsACheckpoint() {
    var recorder = new Recorder(0, 10_000);
    recorder.accept(new Step(10_001, 1));
    recorder.accept(new Step(10_002, 1));
    recorder.stored(recorder.ready());
    recorder.accept(new Step(10_003, 1));
    recorder.accept(new Step(10_004, 1));

    assertThat(recorder.ready()).extracting(Point::step).containsExactly(10_003L);
  }

  @Test
  void unstoredStepsOfManyUnknownsStayWithinTheirMemory() {
    var recorder = new Recorder(0, 0);
    for (int step = 0; step <= 200; step++) {
      recorder.accept(new Step(step, 50_000));
    }
    List<Point> held = recorder.all();

    assertThat(held.stream().mapToLong(Point::bytes).sum()).isLessThan(17 << 20);
    assertThat(held).extracting(Point::step).startsWith(0L).endsWith(200L);
  }

  private final class Step implements Progress {
    private final int step;
    private final int unknowns;

    Step(int step, int unknowns) {
      this.step = step;
      this.unknowns = unknowns;
    }

    @Override
    public int step() {
      return step;
    }

    @Override
    public double loss() {
      return 1;
    }

    @Override
    public double gradientNorm() {
      return 1;
    }

    @Override
    public double[] point() {
      copies++;
      return new double[unknowns];
    }

    @Override
    public String phase() {
      return "adam";
    }
  }
}
