package org.costate.fit.diagnosis;

import java.util.List;
import java.util.Locale;
import org.costate.fit.FitResult;

/** The kinds of finding, worst first. Each has a section in the troubleshooting page. */
enum Doubt {
  NOT_CONVERGED,
  UNCHECKED,
  SAMPLE_AT_EVENT,
  POOR_FIT,
  ALIASED,
  BETTER_FIT_FOUND,
  ANOTHER_OPTIMUM,
  NOISE_COLLAPSED,
  OUTLIER,
  NOISE_MISMATCH,
  UNEQUAL_NOISE,
  CORRELATED_RESIDUALS,
  CHANGING_NOISE,
  TRADE_OFF,
  NO_EFFECT,
  WEAK_EFFECT,
  LARGE_ERROR,
  ON_BOUND,
  UNWEIGHED_PRIORS,
  FAILED_STARTS,
  UNFINISHED_STARTS,
  DOUBTFUL_DERIVED;

  /** The name in a result. */
  String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A finding of this kind about some measured names or dotted unknowns. */
  FitResult.Finding about(List<String> names, String detail) {
    return new FitResult.Finding(code(), List.copyOf(names), detail);
  }

  static Doubt of(FitResult.Finding finding) {
    return valueOf(finding.code().toUpperCase(Locale.ROOT).replace('-', '_'));
  }
}
