package org.costate.job.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.costate.fit.Progress;
import org.costate.job.store.StoredPoint;
import org.junit.jupiter.api.Test;

class StepBufferTest {
  private int copies;

  @Test
  void aMillionStepsCopyAFewHundredPoints() {
    var buffer = new StepBuffer(0, 0);
    for (int step = 0; step <= 1_000_000; step++) {
      buffer.accept(new Step(step, 1));
    }

    assertThat(copies).isEqualTo(buffer.all().size()).isBetween(600, 650);
  }

  @Test
  void afterAWriteTheNextStepIsACheckpoint() {
    var buffer = new StepBuffer(0, 10_000);
    buffer.accept(new Step(10_001, 1));
    buffer.accept(new Step(10_002, 1));
    buffer.stored(buffer.ready());
    buffer.accept(new Step(10_003, 1));
    buffer.accept(new Step(10_004, 1));

    assertThat(buffer.ready()).extracting(StoredPoint::step).containsExactly(10_003L);
  }

  @Test
  void unstoredStepsOfManyUnknownsStayWithinTheirMemory() {
    var buffer = new StepBuffer(0, 0);
    for (int step = 0; step <= 200; step++) {
      buffer.accept(new Step(step, 50_000));
    }
    List<StoredPoint> held = buffer.all();

    assertThat(held.stream().mapToLong(StoredPoint::bytes).sum()).isLessThan(17 << 20);
    assertThat(held).extracting(StoredPoint::step).startsWith(0L).endsWith(200L);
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
