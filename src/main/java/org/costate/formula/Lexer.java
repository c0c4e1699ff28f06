package org.costate.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a formula into numbers, words and symbols. */
final class Lexer {
  enum Kind {
    NUMBER,
    WORD,
    SYMBOL,
    END
  }

  record Token(Kind kind, String text, int column) {
    boolean is(String expected) {
      return text.equals(expected);
    }
  }

  private static final Pattern NUMBER =
      Pattern.compile("(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+");
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_₀-₉]*+");
  private static final Pattern SYMBOL =
      Pattern.compile("\\*\\*|<=|>=|==|!=|&&|\\|\\||[-+*/^(),<>−×·≤≥]");

  /** Other spellings, some of them pasted from papers. */
  private static final Map<String, String> SAME_AS =
      Map.of(
          "**", "^", "&&", "and", "||", "or", "−", "-", "×", "*", "·", "*", "≤", "<=", "≥", ">=");

  private Lexer() {}

  static boolean isName(String text) {
    return WORD.matcher(text).matches();
  }

  static List<Token> tokens(String text) {
    List<Token> tokens = new ArrayList<>();
    Matcher number = NUMBER.matcher(text);
    Matcher word = WORD.matcher(text);
    Matcher symbol = SYMBOL.matcher(text);
    int at = 0;
    while (at < text.length()) {
      char first = text.charAt(at);
      if (Character.isWhitespace(first) || Character.isSpaceChar(first)) {
        at++;
      } else if (word.region(at, text.length()).lookingAt()) {
        tokens.add(new Token(Kind.WORD, word.group(), at + 1));
        at = word.end();
      } else if (symbol.region(at, text.length()).lookingAt()) {
        tokens.add(
            new Token(Kind.SYMBOL, SAME_AS.getOrDefault(symbol.group(), symbol.group()), at + 1));
        at = symbol.end();
      } else if (number.region(at, text.length()).lookingAt()) {
        tokens.add(new Token(Kind.NUMBER, number.group(), at + 1));
        at = number.end();
      } else {
        String remedy = first == '=' ? "Write only the right-hand side, and compare with ==." : "";
        throw new FormulaException(
            "unexpected \"" + Character.toString(text.codePointAt(at)) + "\"", at + 1, remedy);
      }
    }
    tokens.add(new Token(Kind.END, "", text.length() + 1));
    return tokens;
  }
}
