package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.model.Setup;

/**
 * Swaps the decay rates of two states, such as absorption and elimination: a chain shows its rates
 * but not their order. It works on the rates themselves, so a clearance over a volume swaps too.
 */
final class RateSwapStrategy implements RivalStrategy {
  // The formulas are walked and not compiled, which only a small model can afford.
  private static final int MOST_STATES = 12;
  private static final int MOST_NAMES = 100;
  private static final int MOST_EVALUATIONS = 20_000;

  private static final double NUDGE = 1.01;

  /** Rates that the unknowns move this nearly in step cannot change places. */
  private static final double IN_STEP = 1e-4;

  /**
   * One experiment's logarithms of rates.
   *
   * @param slopes by the logarithm of each of {@code unknowns}, then by state
   */
  private record Rates(int[] unknowns, double[] logarithms, double[][] slopes) {}

  @Override
  public List<double[]> propose(StartContext start, double[] best) {
    Setup setup = start.problem().experiments().get(0).setup();
    int states = setup.equations().rates().size();
    int experiments = start.problem().experiments().size();
    long unknowns = start.cost().objective().unknownsOf(0).length;
    if (states < 2
        || states > MOST_STATES
        || setup.parameters().size() + setup.equations().definitions().size() > MOST_NAMES
        || unknowns * states * experiments > MOST_EVALUATIONS) {
      return List.of();
    }
    List<Rates> all = IntStream.range(0, experiments).mapToObj(e -> rates(start, e, best)).toList();
    List<double[]> points = new ArrayList<>();
    for (int second = 1; second < states; second++) {
      for (int first = 0; first < second; first++) {
        swap(all, first, second, best).ifPresent(points::add);
      }
    }
    return points;
  }

  private static Rates rates(StartContext start, int experiment, double[] best) {
    OwnRates own = new OwnRates(start, experiment, best);
    int[] unknowns = start.cost().objective().unknownsOf(experiment);
    double[] logarithms = own.logarithms(best);
    double[][] slopes = new double[unknowns.length][];
    for (int k = 0; k < unknowns.length; k++) {
      double[] moved = best.clone();
      moved[unknowns[k]] *= NUDGE;
      double[] changed = own.logarithms(moved);
      Arrays.setAll(changed, s -> (changed[s] - logarithms[s]) / Math.log(NUDGE));
      slopes[k] = changed;
    }
    return new Rates(unknowns, logarithms, slopes);
  }

  /** The least change in the logarithms of the unknowns that swaps two rates in each experiment. */
  private static Optional<double[]> swap(List<Rates> all, int first, int second, double[] best) {
    double[] change = new double[best.length];
    int[] votes = new int[best.length];
    for (Rates rates : all) {
      double aa = 0;
      double ab = 0;
      double bb = 0;
      for (double[] slope : rates.slopes) {
        aa += slope[first] * slope[first];
        ab += slope[first] * slope[second];
        bb += slope[second] * slope[second];
      }
      double determinant = aa * bb - ab * ab;
      if (!(determinant > IN_STEP * Math.max(1, aa * bb))) {
        continue;
      }
      double gap = (rates.logarithms[second] - rates.logarithms[first]) / determinant;
      for (int k = 0; k < rates.unknowns.length; k++) {
        change[rates.unknowns[k]] +=
            gap * (rates.slopes[k][first] * (bb + ab) - rates.slopes[k][second] * (aa + ab));
        votes[rates.unknowns[k]]++;
      }
    }
    if (Arrays.stream(votes).allMatch(count -> count == 0)) {
      return Optional.empty();
    }
    return Optional.of(
        IntStream.range(0, best.length)
            .mapToDouble(i -> best[i] * Math.exp(change[i] / Math.max(1, votes[i])))
            .toArray());
  }
}
