package org.costate.imports.table.file;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.costate.imports.table.report.TableFault;
import org.jspecify.annotations.Nullable;

/** Notices a column whose cells look alike in a spreadsheet, but are stored on different scales. */
final class ShownUnits {
  private static final Pattern BARE_LIMIT = Pattern.compile("\\s*[<>≤≥]=?[\\d\\s.,]+");

  private final Map<Integer, String> units = new HashMap<>();
  private final BitSet percentages = new BitSet();
  private final Map<Integer, String> bareLimits = new HashMap<>();
  private @Nullable String mixed;

  void number(int column, String unit, boolean isPercentage, Supplier<String> address) {
    if (isPercentage) {
      percentages.set(column);
    }
    String first = unit.isEmpty() ? null : units.putIfAbsent(column, unit);
    if (mixed == null && first != null && !first.equals(unit)) {
      mixed =
          "Cell %s is formatted to show %s, and one above it %s. The numbers were read as they are stored, without those units. Type the unit into each cell, or use one unit."
              .formatted(address.get(), TableFault.quote(unit), TableFault.quote(first));
    }
  }

  void text(int column, String text, Supplier<String> address) {
    if (!bareLimits.containsKey(column) && BARE_LIMIT.matcher(text).matches()) {
      bareLimits.put(column, address.get());
    }
  }

  void warn(Consumer<String> warn) {
    if (mixed != null) {
      warn.accept(mixed);
    }
    percentages.stream()
        .filter(bareLimits::containsKey)
        .findFirst()
        .ifPresent(
            column ->
                warn.accept(
                    "The limit in cell %s was read as it stands, among percentages that were read as fractions. If it is a percentage too, write it as in \"<5 %%\"."
                        .formatted(bareLimits.get(column))));
  }
}
