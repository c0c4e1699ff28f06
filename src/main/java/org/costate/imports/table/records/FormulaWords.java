package org.costate.imports.table.records;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.request.ExperimentSpec;
import org.costate.request.ModelSpec;
import org.costate.request.PerName;
import org.costate.request.PriorSpec;
import org.costate.request.Request;
import org.costate.request.Value;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/**
 * The words that a request's formulas use as names, by where they stand. The formulas are not
 * parsed, so that a mistake in one is reported as itself and not as a missing column.
 *
 * @param fixed those in parameters, initial values and t0, which cannot follow a covariate in time
 * @param running those that are read along the solution or at the samples
 * @param dosing those in {@code model.dosing}, which are read at each dose
 */
record FormulaWords(Set<String> fixed, Set<String> running, Set<String> dosing) {
  /** A word that is no function, no exponent of a number and no key of the data. */
  private static final Pattern NAME =
      Pattern.compile("(?<![\\p{L}\\p{N}_.]|data\\()[\\p{L}_][\\p{L}\\p{N}_]*+(?!\\s*+\\()");

  /** The fields that hold a formula but cannot be a number, and so are not marked as formulas. */
  private static final Set<String> TEXT_FORMULAS = Set.of("expression", "when", "reactions");

  static FormulaWords of(Request request, ExperimentSpec experiment) {
    FormulaWords words =
        new FormulaWords(new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
    Stream.of(
            request.parameters(),
            request.initial(),
            request.t0(),
            experiment.parameters(),
            experiment.initial(),
            experiment.t0())
        .forEach(part -> collect(part, false, words.fixed));
    ModelSpec model = Objects.requireNonNull(request.model());
    Stream.of(
            model.withDosing(Map.of()),
            request.loss(),
            request.doses(),
            experiment.doses(),
            experiment.events())
        .forEach(part -> collect(part, false, words.running));
    Stream.of(request.derived(), experiment.derived())
        .forEach(part -> collect(part, true, words.running));
    collect(model.dosing(), false, words.dosing);
    return words;
  }

  List<String> all() {
    return Stream.of(running, fixed, dosing).flatMap(Set::stream).distinct().toList();
  }

  private static void collect(@Nullable Object part, boolean isFormula, Set<String> into) {
    if (part instanceof String text && isFormula) {
      for (Matcher word = NAME.matcher(text); word.find(); ) {
        into.add(word.group());
      }
    } else if (part instanceof Map<?, ?> members) {
      members.values().forEach(member -> collect(member, isFormula, into));
    } else if (part instanceof List<?> items) {
      items.forEach(item -> collect(item, isFormula, into));
    } else if (part instanceof Record record && !(part instanceof PriorSpec)) {
      boolean holdsFormulas = part instanceof Value.Expression || part instanceof PerName;
      for (RecordFields.Field field : RecordFields.fields(record.getClass()).values()) {
        collect(
            field.of(record),
            holdsFormulas || field.formula() || TEXT_FORMULAS.contains(field.name()),
            into);
      }
    }
  }
}
