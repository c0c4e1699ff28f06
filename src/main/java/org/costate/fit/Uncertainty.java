package org.costate.fit;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How well an estimate fits and how far to trust it. Its fields stand directly in the result, and
 * every number in it is finite.
 *
 * @param sumOfSquares the plain sum of squared residuals at the rows
 * @param negLogLikelihood under a likelihood loss, the plain sum without priors
 * @param standardErrors in the shape of the estimates, without the unidentifiable unknowns
 * @param noUncertaintyReason why there are no standard errors, when there are none
 * @param unidentifiable the dotted names of the unknowns that the data do not determine
 * @param intervals 95 % intervals, by dotted name
 * @param degreesOfFreedom the observations less the combinations of unknowns that they determine
 * @param residualSd the noise level that the residuals give, where the loss states none
 * @param goodnessOfFit by measured name, over all experiments
 * @param profiles by dotted name
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Uncertainty(
    @Nullable Double sumOfSquares,
    @Nullable Double negLogLikelihood,
    @Nullable Map<String, Object> standardErrors,
    @Nullable String noUncertaintyReason,
    List<String> unidentifiable,
    @Nullable Map<String, Interval> intervals,
    @Nullable Correlations correlations,
    @Nullable Integer degreesOfFreedom,
    @Nullable Double residualSd,
    @Nullable Double aic,
    @Nullable Double bic,
    @Nullable Map<String, GoodnessOfFit> goodnessOfFit,
    @Nullable List<Residuals> residuals,
    @Nullable Map<String, Profile> profiles,
    @JsonIgnore List<String> warnings) {

  /** A range of an unknown, on its linear scale and within its bounds. */
  public record Interval(double lower, double upper) {}

  /** The correlations of the estimates, with a row and a column for each dotted name. */
  public record Correlations(List<String> names, double[][] matrix) {}

  /**
   * How closely one measured name is followed, without weights or censored readings.
   *
   * @param rSquared null when the data are constant
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record GoodnessOfFit(int count, double rmse, @Nullable Double rSquared) {}

  /**
   * Data less model, for one measured name in one experiment.
   *
   * @param count the residuals there are; a long list is thinned evenly
   * @param times null for the steady state
   * @param censored if any reading is censored: its range, and null for an exact one. Its residual
   *     is the nearest value within the range less the model, so 0 if the model lies within it.
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Residuals(
      @Nullable String experiment,
      String name,
      int count,
      List<@Nullable Double> times,
      double[] values,
      @Nullable List<@Nullable String> censored) {

    /** Residuals of exact readings. */
    public Residuals(
        @Nullable String experiment,
        String name,
        int count,
        List<@Nullable Double> times,
        double[] values) {
      this(experiment, name, count, times, values, null);
    }
  }
}
