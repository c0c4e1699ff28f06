package org.costate.fit.diagnosis;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Watchdog;
import org.costate.fit.diagnosis.SampledJumps.Sample;
import org.costate.ode.SolveFailure;

/** Samples at the time of a jump in what they measure, on a side that nobody has chosen. */
final class SampleAtEvent implements Check {
  private static final String EVENT_REMEDY =
      "The fit took the value after the event. If the samples were drawn before it, as troughs"
          + " are, the estimates are wrong however well the curve fits: set \"beforeEvents\": true"
          + " in \"measurements\". If they were drawn after it, set it to false.";

  private static final String FORMULA_REMEDY =
      "The fit read the formula as written. If the samples belong on the other side, the estimates"
          + " are wrong however well the curve fits: change the formula, as from < to <=, or move"
          + " their times a little. If it is right, set \"beforeEvents\": false in \"measurements\".";

  @Override
  public List<Finding> findings(Evidence fit) {
    Watchdog watchdog = new Watchdog(fit.stop());
    if (fit.stop().getAsBoolean()) {
      watchdog.grantGrace();
    }
    List<Sample> atEvents = new ArrayList<>();
    List<Sample> atSteps = new ArrayList<>();
    try {
      SampledJumps jumps = new SampledJumps(fit.problem(), fit.best().point(), watchdog);
      for (int experiment = 0; experiment < fit.problem().experiments().size(); experiment++) {
        try {
          jumps.find(experiment, atEvents, atSteps);
        } catch (SolveFailure failure) {
          // The analysis of uncertainty reports such a failure, and the others can still be judged.
        }
      }
    } catch (Interruption stopped) {
      // A cancelled job must end soon, with what has been found so far.
    }
    List<Finding> findings = new ArrayList<>();
    if (!atEvents.isEmpty()) {
      findings.add(finding(atEvents, "an event makes %s jump", EVENT_REMEDY));
    }
    if (!atSteps.isEmpty()) {
      findings.add(finding(atSteps, "the formula of %s steps", FORMULA_REMEDY));
    }
    return findings;
  }

  private static Finding finding(List<Sample> samples, String cause, String remedy) {
    List<String> names = samples.stream().map(Sample::name).distinct().toList();
    Sample first = samples.stream().min(Comparator.comparingDouble(Sample::time)).orElseThrow();
    String detail =
        "%s at a time when %s, and the request does not say on which side. At %stime %s%s, the fitted %s is %s before and %s after%s.%s %s"
            .formatted(
                samples.size() == 1 ? "1 sample lies" : samples.size() + " samples lie",
                cause.formatted(Phrases.list(names)),
                samples.size() == 1 ? "" : "the first, ",
                time(first.time()),
                first.experiment().isEmpty() ? "" : " of experiment \"" + first.experiment() + "\"",
                first.name(),
                Phrases.number(first.before()),
                Phrases.number(first.after()),
                Double.isNaN(first.value())
                    ? ""
                    : ", and the sample is " + Phrases.number(first.value()),
                nearerSide(samples),
                remedy);
    return Doubt.SAMPLE_AT_EVENT.about(names, detail);
  }

  /** All the digits, since the user must find the row by them. */
  private static String time(double time) {
    return BigDecimal.valueOf(time).stripTrailingZeros().toPlainString();
  }

  private static String nearerSide(List<Sample> samples) {
    long compared = samples.stream().filter(sample -> !Double.isNaN(sample.value())).count();
    long before = samples.stream().filter(Sample::isNearerBefore).count();
    if (compared == 0) {
      return "";
    }
    boolean mostBefore = 2 * before >= compared;
    return " The data lie nearer the value %s in %d of %d, though a fit bends toward the side that it assumes."
        .formatted(
            mostBefore ? "before" : "after", mostBefore ? before : compared - before, compared);
  }
}
