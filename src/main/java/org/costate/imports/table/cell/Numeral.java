package org.costate.imports.table.cell;

import java.util.regex.Pattern;

/**
 * A cell's value under each decimal mark: NaN where it is not a number under that mark.
 *
 * @param withPoint the value if a point marks decimals and commas group thousands
 * @param withComma the value if a comma marks decimals and points group thousands
 */
public record Numeral(double withPoint, double withComma) {
  private static final Numeral NONE = new Numeral(Double.NaN, Double.NaN);
  private static final String EXPONENT = "(?:[eEdD][+-]?\\d+)?";

  // Thousands stand in threes, or in the Indian twos, behind a first group that is not 0.
  private static final Pattern POINT =
      Pattern.compile(
          "[+-]?(?:(?:\\d+\\.?\\d*|\\.\\d+)"
              + EXPONENT
              + "|[1-9]\\d{0,2}(?:(?:[, ']\\d{3})+|(?:,\\d\\d)+,\\d{3})(?:\\.\\d*)?)");
  private static final Pattern COMMA =
      Pattern.compile(
          "[+-]?(?:(?:\\d+(?:,\\d+)?|,\\d+)"
              + EXPONENT
              + "|[1-9]\\d{0,2}(?:[. ']\\d{3})+(?:,\\d+)?)");

  public static Numeral of(String cell) {
    if (cell.isEmpty() || cell.length() > Cells.LONGEST_VALUE) {
      return NONE;
    }
    int point = cell.indexOf('.');
    if (isPlain(cell, point)) {
      double value = Double.parseDouble(cell);
      if (point < 0) {
        return new Numeral(value, value);
      }
      if (point != cell.length() - 4) {
        return new Numeral(value, Double.NaN);
      }
    }
    String text = inAscii(cell);
    return new Numeral(
        POINT.matcher(text).matches() ? parse(text, '.') : Double.NaN,
        COMMA.matcher(text).matches() ? parse(text, ',') : Double.NaN);
  }

  public boolean isNumber() {
    return !Double.isNaN(withPoint) || !Double.isNaN(withComma);
  }

  public boolean needsPoint() {
    return !Double.isNaN(withPoint) && Double.isNaN(withComma);
  }

  public boolean needsComma() {
    return Double.isNaN(withPoint) && !Double.isNaN(withComma);
  }

  /** Whether the two marks give different numbers, as they do for 1,234 and 1.234. */
  public boolean isAmbiguous() {
    return withPoint < withComma || withPoint > withComma;
  }

  private static boolean isPlain(String cell, int point) {
    int digits = 0;
    for (int i = cell.charAt(0) == '-' ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (i != point) {
        return false;
      }
    }
    return digits > 0;
  }

  // Unicode's own normalisation would turn 10² into 102.
  static String inAscii(String cell) {
    char[] chars = cell.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c >= '！' && c <= '～') {
        chars[i] = (char) (c - '！' + '!');
      } else if (c == '−' || c == '–') {
        chars[i] = '-';
      } else if (c == '’') {
        chars[i] = '\'';
      } else if (Character.isSpaceChar(c)) {
        chars[i] = ' ';
      }
    }
    return new String(chars);
  }

  private static double parse(String text, char mark) {
    StringBuilder plain = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == mark) {
        plain.append('.');
      } else if (Character.isLetter(c)) {
        plain.append('e');
      } else if (".,' ".indexOf(c) < 0) {
        plain.append(c);
      }
    }
    double value = Double.parseDouble(plain.toString());
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
