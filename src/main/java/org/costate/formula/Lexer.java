package org.costate.formula;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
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
      Pattern.compile("(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][-+−–]?+[0-9]++)?+");
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_₀-₉]*+");
  private static final Pattern SYMBOL =
      Pattern.compile("\\*\\*|<=|>=|==|!=|&&|\\|\\||[-+*/^()\\[\\],<>−–—‐‑‒×·⋅∙∗÷∕≤≥≠]");
  private static final Pattern PRIMES = Pattern.compile("['′’″]*+");
  private static final Pattern RAISED = Pattern.compile("([⁺⁻]?+)([⁰¹²³⁴⁵⁶⁷⁸⁹]++)");

  /** Each symbol's other spellings, most of them pasted from papers. */
  private static final Map<String, List<String>> SPELLINGS =
      Map.of(
          "^", List.of("**"),
          "and", List.of("&&"),
          "or", List.of("||"),
          "-", List.of("−", "–", "—", "‐", "‑", "‒"),
          "*", List.of("×", "·", "⋅", "∙", "∗"),
          "/", List.of("÷", "∕"),
          "<=", List.of("≤"),
          ">=", List.of("≥"),
          "!=", List.of("≠"));

  private static final Map<String, String> SAME_AS = new HashMap<>();

  static {
    SPELLINGS.forEach((symbol, others) -> others.forEach(other -> SAME_AS.put(other, symbol)));
  }

  private Lexer() {}

  static boolean isName(String text) {
    return WORD.matcher(text).matches();
  }

  static List<Token> tokens(String text) {
    List<Token> tokens = new ArrayList<>();
    Matcher number = NUMBER.matcher(text);
    Matcher word = WORD.matcher(text);
    Matcher symbol = SYMBOL.matcher(text);
    Matcher primes = PRIMES.matcher(text);
    Matcher raised = RAISED.matcher(text);
    int at = 0;
    while (at < text.length()) {
      char first = text.charAt(at);
      if (Character.isWhitespace(first) || Character.isSpaceChar(first)) {
        at++;
      } else if (word.region(at, text.length()).lookingAt()) {
        String marks = primes.region(word.end(), text.length()).lookingAt() ? primes.group() : "";
        String plain = "'".repeat(marks.replace("″", "''").length());
        tokens.add(new Token(Kind.WORD, word.group() + plain, at + 1));
        at = word.end() + marks.length();
      } else if (raised.region(at, text.length()).lookingAt()) {
        tokens.add(new Token(Kind.SYMBOL, "^", at + 1));
        if (raised.group(1).equals("⁻")) {
          tokens.add(new Token(Kind.SYMBOL, "-", at + 1));
        }
        String digits = Normalizer.normalize(raised.group(2), Normalizer.Form.NFKC);
        tokens.add(new Token(Kind.NUMBER, digits, raised.start(2) + 1));
        at = raised.end();
      } else if (symbol.region(at, text.length()).lookingAt()) {
        tokens.add(
            new Token(Kind.SYMBOL, SAME_AS.getOrDefault(symbol.group(), symbol.group()), at + 1));
        at = symbol.end();
      } else if (number.region(at, text.length()).lookingAt()) {
        tokens.add(
            new Token(Kind.NUMBER, number.group().replace('−', '-').replace('–', '-'), at + 1));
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
