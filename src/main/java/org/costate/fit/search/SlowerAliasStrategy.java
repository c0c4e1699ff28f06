package org.costate.fit.search;

import java.util.ArrayList;
import java.util.List;
import org.costate.fit.curves.Swing;

/** Slows a curve that swings between the samples to the wave that they do show. */
final class SlowerAliasStrategy implements RivalStrategy {
  private static final int MOST_PROPOSALS = 4;

  @Override
  public List<double[]> propose(StartContext start, double[] best) {
    Swing swing = Swing.find(start.problem(), start.cost().objective(), best).orElse(null);
    if (swing == null) {
      return List.of();
    }
    double stretch = Math.log(swing.slowestAlias() / swing.period());
    double[] elasticities = swing.elasticities();
    List<Integer> causes = swing.causes();
    double squares = causes.stream().mapToDouble(i -> elasticities[i] * elasticities[i]).sum();
    double[] together = best.clone();
    List<double[]> points = new ArrayList<>();
    for (int i : causes) {
      together[i] *= Math.exp(stretch * elasticities[i] / squares);
      double[] alone = best.clone();
      alone[i] *= Math.exp(stretch / elasticities[i]);
      points.add(alone);
    }
    if (causes.size() > 1) {
      points.add(0, together);
    }
    return points.subList(0, Math.min(points.size(), MOST_PROPOSALS));
  }

  @Override
  public boolean followsEvidence() {
    return true;
  }
}
