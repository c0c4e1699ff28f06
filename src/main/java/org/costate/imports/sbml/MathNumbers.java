package org.costate.imports.sbml;

import java.util.Set;
import org.costate.request.InvalidRequest;

/** Reads MathML's {@code cn}. */
final class MathNumbers {
  private MathNumbers() {}

  static double valueOf(XmlElement element) {
    String type = element.attribute("type");
    String[] parts = element.text().split("\\s+", 3);
    boolean pair = type.equals("e-notation") || type.equals("rational");
    if (!pair && !Set.of("", "real", "integer", "double").contains(type)) {
      throw element.fault("a number of type " + Refusal.quote(type) + " is not supported.");
    }
    // As in libSBML, a pair without a <sep/> is its first number.
    int expected = pair && !element.children().isEmpty() ? 2 : 1;
    if (parts.length != expected || !Set.of("", "10").contains(element.attribute("base"))) {
      throw notANumber(element);
    }
    double first = decimal(parts[0], element);
    if (parts.length == 1) {
      return first;
    }
    if (type.equals("rational")) {
      return first / decimal(parts[1], element);
    }
    String exponent = "e" + parts[1].replaceFirst("\\.0*+$", "");
    // Parsed as one number where it can be, so that it is rounded once.
    return parts[0].matches(".*[eE].*")
        ? first * decimal("1" + exponent, element)
        : decimal(parts[0] + exponent, element);
  }

  private static double decimal(String written, XmlElement element) {
    String text = CoreGrammar.standardNumber(written);
    if (!CoreGrammar.NUMBER.matcher(text).matches()) {
      throw notANumber(element);
    }
    return Double.parseDouble(text.replace("INF", "Infinity"));
  }

  private static InvalidRequest notANumber(XmlElement element) {
    return element.fault(Refusal.quote(element.text()) + " is not a decimal number.");
  }
}
