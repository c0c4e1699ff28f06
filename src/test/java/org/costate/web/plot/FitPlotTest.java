package org.costate.web.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.fit.Trajectory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class FitPlotTest {
  private static final double[] TIMES = {0, 1, 2};
  private static final Trajectory DECAY =
      new Trajectory(
          TIMES,
          null,
          Map.of("seen", Arrays.asList(4.0, 2.0, null), "unseen", List.of(1.0, 1.0, 1.0)),
          Map.of("seen", new Trajectory.Measured(TIMES, null, new double[] {4.1, 1.9, 1}, 3)),
          null,
          null);

  @Test
  void onlyMeasuredNamesAreDrawn() {
    assertThat(FitPlot.svg("Decay", List.of(), DECAY))
        .contains(">seen<")
        .doesNotContain("unseen", "confidence band");
  }

  @Test
  void aBandIsShadedAndExplained() {
    Trajectory.Band band = Trajectory.Band.of(new double[] {3, 1, 0}, new double[] {5, 3, 2});
    assertThat(FitPlot.svg("Decay", List.of(), DECAY.withBand(Map.of("seen", band))))
        .contains("fill=\"#0072b2\" opacity=\"0.18\"", "95 % confidence band");
  }

  @Test
  void experimentsPastTheLastPanelAreCounted() throws Exception {
    Map<String, Trajectory> panels = new LinkedHashMap<>();
    for (int i = 0; i < 100; i++) {
      panels.put("<subject " + i + ">", DECAY);
    }
    Document svg = FigureTest.parse(FitPlot.svg("", List.of(), Trajectory.ofPanels(panels)));
    assertThat(svg.getElementsByTagName("g").getLength()).isEqualTo(48);
    assertThat(svg.getDocumentElement().getTextContent())
        .contains("<subject 47>", "The first 48 of 100 experiments");
  }

  @Test
  void notesGiveEachEstimateWithItsError() {
    Map<String, Double> estimates = new LinkedHashMap<>();
    estimates.put("parameters.beta", 1.669226);
    estimates.put("experiments.a.b.initial.S", 7.5e-9);
    assertThat(FitPlot.notes(estimates, Map.of("parameters.beta", 0.02571)))
        .containsExactly(
            "Estimates ± standard errors: beta = 1.6692 ± 0.026, initial.S (a.b) = 7.5e−9");
  }
}
