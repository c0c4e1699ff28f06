package org.costate.web.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.costate.web.plot.Axis.Tick;
import org.costate.web.plot.Chart.Pen;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class FigureTest {
  static Document parse(String svg) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)));
  }

  private static List<String> labels(boolean log, double... values) {
    return Axis.covering(log, List.of(values), List.of()).ticks(5).stream()
        .map(Tick::label)
        .toList();
  }

  @Test
  void markupAndForbiddenCharactersStayText() throws Exception {
    String name = "<script>\"&\0\uD800\uFFFF𝛽";
    double[] one = {1};
    Chart chart = new Chart(name, name, name).line(name, one, one, Pen.of(0));
    Document svg = parse(new Figure(name, List.of(name), 1, List.of(chart)).toSvg());
    assertThat(svg.getElementsByTagName("script").getLength()).isZero();
    assertThat(svg.getElementsByTagName("title").item(0).getTextContent())
        .isEqualTo("<script>\"&\uFFFD\uFFFD\uFFFD𝛽");
  }

  @Test
  void ticksAreRoundDecimals() {
    assertThat(labels(false, 0, 0.5)).containsExactly("0", "0.1", "0.2", "0.3", "0.4", "0.5");
    assertThat(labels(false, -2e-7, 2e-7)).containsExactly("−2e−7", "−1e−7", "0", "1e−7", "2e−7");
    assertThat(labels(true, 0.01, 100)).containsExactly("0.01", "0.1", "1", "10", "100");
    assertThat(labels(true, 1, 20)).containsExactly("1", "2", "5", "10", "20");
  }

  @Test
  void anyNumbersGiveAFiniteDrawing() throws Exception {
    double[] awkward = {
      0, 1, -1, 1 + 1e-15, 1e-320, 1e-300, 1e299, -1e299, Double.MAX_VALUE, Double.NaN, 1 / 0.0
    };
    Random random = new Random(1);
    for (int draw = 0; draw < 300; draw++) {
      int rows = random.nextInt(4);
      double[] x = random.ints(rows, 0, awkward.length).mapToDouble(i -> awkward[i]).toArray();
      double[] y = random.ints(rows, 0, awkward.length).mapToDouble(i -> awkward[i]).toArray();
      Chart chart = new Chart("", "", "").band("", x, x, y, Pen.of(0));
      chart.line("", x, y, Pen.of(9)).points("", x, y, Pen.grey());
      String svg = new Figure("", 1, List.of(draw % 2 == 0 ? chart : chart.logX().logY())).toSvg();
      assertThat(svg).doesNotContain("NaN", "Infinity").hasSizeLessThan(10_000);
    }
  }

  @Test
  void aGapBreaksTheLine() {
    PlotArea area = new PlotArea(new Axis(false, 0, 4), new Axis(false, 0, 1), 0, 0, 40, 10);
    assertThat(area.line(new double[] {0, 1, 2, 3, 4}, new double[] {0, 1, Double.NaN, 1, 0}))
        .isEqualTo("M0 10L10 0M30 0L40 10");
  }

  @Test
  void aLongLineIsThinnedAndKeepsItsSpike() {
    double[] x = IntStream.range(0, 100_000).asDoubleStream().toArray();
    double[] y = new double[x.length];
    y[50_500] = 1;
    PlotArea area = new PlotArea(new Axis(false, 0, 100_000), new Axis(false, 0, 1), 0, 0, 100, 10);
    assertThat(area.line(x, y)).contains("L50.5 0L").hasSizeLessThan(3000);
    assertThat(area.points(x, y)).contains("M50.5 0h0").hasSizeLessThan(3000);
  }

  @Test
  void columnsOfDifferentLengthsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Chart("", "", "").line("u", new double[2], new double[3], Pen.of(0)))
        .withMessageContaining("\"u\" has 2 x values");
  }
}
