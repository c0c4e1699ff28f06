package org.costate.fit.search;

import java.util.ArrayList;
import java.util.List;

/** Starts again far out along the flattest directions, where another minimum is likeliest. */
final class FlatRestartStrategy implements RivalStrategy {
  private static final int DIRECTIONS = 2;

  /** In factors of e, or in sizes for an unknown that stands near 0: about a decade. */
  private static final double REACH = 2.5;

  @Override
  public List<double[]> propose(StartContext start, double[] best) {
    FlatDirections flat = FlatDirections.at(start, best);
    double[] centre = start.coordinates().fromLinear(best);
    List<double[]> points = new ArrayList<>();
    for (double[] direction : flat.directions().stream().limit(DIRECTIONS).toList()) {
      for (double reach : new double[] {REACH, -REACH}) {
        double[] point = centre.clone();
        for (int i = 0; i < point.length; i++) {
          boolean isOwnSize = flat.sizes()[i] == Math.abs(centre[i]);
          point[i] =
              isOwnSize
                  ? centre[i] * Math.exp(reach * direction[i] * Math.signum(centre[i]))
                  : centre[i] + reach * direction[i] * flat.sizes()[i];
        }
        points.add(start.coordinates().toLinear(point));
      }
    }
    return points;
  }
}
