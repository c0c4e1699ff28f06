package org.costate.fit.diagnosis;

import java.util.List;
import java.util.stream.Stream;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.curves.Swing;

/** The fitted curve swings between the samples faster than they can show. */
final class Aliased implements ResidualCheck {
  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    return Swing.find(fit.problem(), fit.uncertainty().objective(), fit.best().point())
        .map(swing -> List.of(describe(fit, swing)))
        .orElse(List.of());
  }

  private static Finding describe(Evidence fit, Swing swing) {
    return Doubt.ALIASED.about(
        Stream.concat(Stream.of(swing.name()), fit.names(swing.causes()).stream()).toList(),
        ("The fitted %s swings with a period of %s, but samples %s apart cannot show one below %s. A slower wave can pass through the same samples,"
                + " so the estimate of %s may be far off. Bound it or guess it so that the period is longer, or sample more often or unevenly.")
            .formatted(
                swing.name(),
                Phrases.number(swing.period()),
                Phrases.number(swing.gap()),
                Phrases.number(2 * swing.gap()),
                fit.list(swing.causes())));
  }
}
