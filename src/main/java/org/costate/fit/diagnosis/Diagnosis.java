package org.costate.fit.diagnosis;

import java.util.List;

/** Runs every check on a fit. */
public final class Diagnosis {
  private static final List<Check> OF_STARTS = List.of(new FailedStarts(), new UnfinishedStarts());
  private static final List<Check> OF_ESTIMATE =
      List.of(
          new TradeOffs(),
          new IdleUnknowns(),
          new LargeErrors(),
          new EstimateOnBound(),
          new PriorsWithoutLikelihood(),
          new BetterFitInProfile());

  private Diagnosis() {}

  public static List<String> ofStarts(Evidence fit) {
    return run(OF_STARTS, fit);
  }

  public static List<String> ofEstimate(Evidence fit) {
    return fit.best().loss() == null ? List.of() : run(OF_ESTIMATE, fit);
  }

  private static List<String> run(List<Check> checks, Evidence fit) {
    return checks.stream().flatMap(check -> check.warnings(fit).stream()).toList();
  }
}
