package org.costate.imports.table.cell;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A unit as far as it takes to convert between two that differ by prefixes, or in a unit of time.
 *
 * @param powers of the base units; any word that is not known is a base unit of its own
 * @param size in those base units
 */
public record Unit(Map<String, Integer> powers, double size) {
  /** The unit of a fraction, to which percentages are converted. */
  public static final Unit FRACTION = new Unit(Map.of(), 1);

  /** One digit fewer than a double holds, so that 0.07 µM is 70 nM and not 70.00000000000001. */
  private static final MathContext WRITTEN_DIGITS = new MathContext(15);

  private static final Pattern FACTOR =
      Pattern.compile("[ ·]*+(/?+) *+([\\p{L}°]++)(?:\\^?+(-?[1-9]))?+");

  // Mega is left out, since ML is far more often a careless millilitre.
  private static final Pattern PREFIXED =
      Pattern.compile("(mc|[fpnuμmcdk])??(mol|Pa|Hz|IU|Bq|Eq|Da|[glLMmsVAUJWN])");
  private static final Map<String, Double> PREFIXES =
      Map.of(
          "f", 1e-15, "p", 1e-12, "n", 1e-9, "u", 1e-6, "μ", 1e-6, "mc", 1e-6, "m", 1e-3, "c", 1e-2,
          "d", 1e-1, "k", 1e3);

  public static Unit of(String written) {
    String text = written.replace('µ', 'μ').replace("℃", "°C").strip();
    if (text.equals("%") || text.equals("‰")) {
      return new Unit(Map.of(), text.equals("%") ? 1e-2 : 1e-3);
    }
    Map<String, Integer> powers = new HashMap<>();
    double size = 1;
    Matcher factor = FACTOR.matcher(text);
    int at = 0;
    for (; at < text.length() && factor.region(at, text.length()).lookingAt(); at = factor.end()) {
      int power =
          (factor.group(1).isEmpty() ? 1 : -1)
              * (factor.group(3) == null ? 1 : Integer.parseInt(factor.group(3)));
      size *= Math.pow(add(factor.group(2), power, powers), power);
    }
    return at == 0 || at < text.length() ? new Unit(Map.of(text, 1), 1) : new Unit(powers, size);
  }

  /** Adds the base units of a word, and returns its size. */
  private static double add(String word, int power, Map<String, Integer> powers) {
    TimeUnit time = TimeUnit.find(word);
    Matcher prefixed = PREFIXED.matcher(word);
    if (time != null || !prefixed.matches()) {
      powers.merge(time == null ? word.toLowerCase(Locale.ROOT) : "s", power, Integer::sum);
      return time == null ? 1 : time.seconds();
    }
    String base = prefixed.group(2);
    if (base.equals("M")) {
      powers.merge("L", -power, Integer::sum);
    }
    powers.merge(base.equals("M") ? "mol" : base.equals("l") ? "L" : base, power, Integer::sum);
    return prefixed.group(1) == null ? 1 : PREFIXES.getOrDefault(prefixed.group(1), 1.0);
  }

  public boolean isFraction() {
    return powers.isEmpty();
  }

  public boolean convertsTo(Unit other) {
    return powers.equals(other.powers);
  }

  /** Whether both measure the same thing, and the same number means different amounts of it. */
  public boolean differsInSizeFrom(Unit other) {
    return convertsTo(other) && round(size / other.size) != 1;
  }

  public double convert(double amount, Unit to) {
    return size == to.size ? amount : round(amount * size / to.size);
  }

  private static double round(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).round(WRITTEN_DIGITS).doubleValue()
        : number;
  }
}
