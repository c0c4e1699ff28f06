package org.costate.fit.diagnosis;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.costate.fit.FitResult.Finding;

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

  public static List<Finding> ofStarts(Evidence fit) {
    return run(OF_STARTS, fit);
  }

  public static List<Finding> ofEstimate(Evidence fit) {
    return fit.best().loss() == null ? List.of() : run(OF_ESTIMATE, fit);
  }

  public static List<Finding> worstFirst(Stream<Finding> findings) {
    return findings.sorted(Comparator.comparing(Doubt::of)).toList();
  }

  private static List<Finding> run(List<Check> checks, Evidence fit) {
    return worstFirst(checks.stream().flatMap(check -> check.findings(fit).stream()));
  }
}
