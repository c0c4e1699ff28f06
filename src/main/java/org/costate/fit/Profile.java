package org.costate.fit;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * The profile likelihood of one unknown: how much worse the best fit becomes when it is held at
 * other values. It holds only finite numbers, so it survives JSON exactly.
 *
 * @param unknown its dotted name
 * @param lower the lower end of the 95 % interval, or null if the data set none
 * @param threshold the deviance at the ends of the interval; null if there is no profile
 * @param values increasing, with the estimate among them
 * @param deviances twice the rise in the negative log-likelihood at each value
 * @param note why an end or the whole profile is missing, or what else it showed
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Profile(
    String unknown,
    @Nullable Double lower,
    @Nullable Double upper,
    @Nullable Double threshold,
    double[] values,
    double[] deviances,
    @Nullable String note) {

  /** A profile that could not be made. */
  public static Profile none(String unknown, String reason) {
    return new Profile(unknown, null, null, null, new double[0], new double[0], reason);
  }
}
