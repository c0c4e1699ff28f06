package org.costate.request.json;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.Arrays;
import org.costate.request.Limits;
import org.costate.request.check.FaultCollector;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads the leaves of a request at the parser's current token: numbers, texts and columns. */
final class LeafReader {
  /** Beyond this a double may have lost digits of the whole number that was written. */
  private static final double LARGEST_EXACT_WHOLE = 0x1p53;

  /** The time of the steady state, +∞ in a column. */
  static final String STEADY = "steady";

  private final JsonParser json;
  private final FaultCollector faults;
  private int cells;

  LeafReader(JsonParser json, FaultCollector faults) {
    this.json = json;
    this.faults = faults;
  }

  @Nullable Object scalar(Class<?> type, boolean formula, String at) {
    JsonToken token = json.currentToken();
    if (type == String.class) {
      return text(formula, at);
    }
    if (type == Boolean.class) {
      return token.isBoolean() ? (Object) json.getBooleanValue() : wrong("true or false", at);
    }
    if (!token.isNumeric()) {
      return wrong(type == Double.class ? "a number" : "a whole number", at);
    }
    if (type == Long.class
        && token == JsonToken.VALUE_NUMBER_INT
        && json.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
      return json.getLongValue();
    }
    double number = number(at);
    if (type == Double.class) {
      return number;
    }
    if (number != Math.rint(number)
        || (type == Long.class && Math.abs(number) > LARGEST_EXACT_WHOLE)) {
      return wrong(type == Long.class ? "a whole number of 64 bits" : "a whole number", at);
    }
    // The cast caps a huge count at the largest int, which a later check refuses by naming its
    // limit.
    return type == Long.class ? (Object) (long) number : (Object) (int) number;
  }

  @Nullable String text(boolean formula, String at) {
    JsonToken token = json.currentToken();
    if (token == JsonToken.VALUE_STRING || (formula && token.isNumeric())) {
      return json.getString();
    }
    wrong(formula ? "a formula or a number" : "a string", at);
    return null;
  }

  double number(String at) {
    double number = json.getDoubleValue();
    if (Double.isFinite(number)) {
      return number;
    }
    faults.add(at, "the number is too large.");
    return 1;
  }

  double @Nullable [] column(String at) {
    return column(at, null);
  }

  /**
   * Reads a column of numbers and gaps.
   *
   * @param censored takes the column's censored readings; null if it may hold none
   */
  double @Nullable [] column(String at, @Nullable CensoredCells censored) {
    if (json.currentToken() != JsonToken.START_ARRAY) {
      wrong("a list of numbers", at);
      return null;
    }
    Limits limits = faults.limits();
    double[] column = new double[16];
    int size = 0;
    while (json.nextToken() != JsonToken.END_ARRAY) {
      if (++cells > limits.cells() || size >= limits.rows()) {
        faults.requireWithin("rows", size + 1L, at, "rows");
        faults.requireWithin("cells", cells, at, "numbers in columns");
      }
      if (size == column.length) {
        column = Arrays.copyOf(column, size + size / 2);
      }
      column[size] = cell(at, size, censored);
      size++;
    }
    return Arrays.copyOf(column, size);
  }

  private double cell(String at, int row, @Nullable CensoredCells censored) {
    JsonToken token = json.currentToken();
    if (token.isNumeric()) {
      double number = json.getDoubleValue();
      return Double.isFinite(number) ? number : number(child(at, row));
    }
    if (token == JsonToken.VALUE_STRING && json.getString().equals(STEADY)) {
      return Double.POSITIVE_INFINITY;
    }
    if (token == JsonToken.VALUE_STRING && censored != null) {
      double limit = censored.read(json.getString(), row);
      if (Double.isNaN(limit)) {
        wrong(CensoredCells.expected(json.getString()), child(at, row));
      }
      return limit;
    }
    if (token != JsonToken.VALUE_NULL) {
      wrong("a number", child(at, row));
    }
    return Double.NaN;
  }

  /** Reports and skips the current value, and returns null for the caller to pass on. */
  @Nullable Object wrong(String expected, String at) {
    String found =
        switch (json.currentToken()) {
          case START_OBJECT -> "an object";
          case START_ARRAY -> "a list";
          case VALUE_STRING -> "the string " + quote(json.getString());
          default -> json.getString();
        };
    faults.add(at, "expected " + expected + ", but found " + found + ".");
    json.skipChildren();
    return null;
  }
}
