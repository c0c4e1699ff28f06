package org.costate.bench.bestfit;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What one side did with its budget on one model.
 *
 * <p>Both sides minimise a loss: the negative log-likelihood plus the priors. A job tells only the
 * loss of each start, so on every side the priors at the lowest point are taken off all losses.
 *
 * @param seconds the processor time spent
 * @param starts those that ended or were cut short, failed ones included
 * @param losses the final loss of each start that has one
 * @param records each time that the lowest loss so far was seen to fall
 * @param point the estimates with the lowest loss, on the linear scale; empty if there are none
 * @param lowest the negative log-likelihood there, from a solve of its own
 * @param priors the loss there less {@code lowest}
 */
record Run(
    double seconds,
    int starts,
    List<Double> losses,
    List<Moment> records,
    Map<String, Double> point,
    double lowest,
    double priors) {

  /** The lowest loss after so many processor seconds, and so many on the clock. */
  record Moment(double seconds, double elapsed, double loss) {}

  long successes(Model model) {
    return losses.stream().filter(loss -> model.isSuccess(loss - priors)).count();
  }

  Optional<Moment> firstSuccess(Model model) {
    return successes(model) == 0
        ? Optional.empty()
        : records.stream().filter(moment -> model.isSuccess(moment.loss() - priors)).findFirst();
  }

  /** Without a success, the time spent is a lower bound. */
  Bounded secondsPerSuccess(Model model) {
    long successes = successes(model);
    return new Bounded(seconds / Math.max(1, successes), successes == 0, false);
  }
}
