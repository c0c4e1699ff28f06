package org.costate.imports.table.cell;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A word that stands for a reading beyond a limit, without saying what the limit is. */
public enum LimitWord {
  UNDETECTED(
      Bound.BELOW,
      "<(l?lod|ld|m?dl|detection|detectionlimit|limitofdetection|limit|min|range)|n/?d|<nd|bdl|bld|blod"
          + "|(not|non|un)detect(ed|able)?|under|underrange|tftc",
      "l?lod|m?dl|(lower)?(detection)?limit|limitofdetection"),
  UNQUANTIFIED(
      Bound.BELOW,
      "<(l?loq|l?lq|ql|rl|lor|quanti(fic|t)ation(limit)?|limitofquanti(fic|t)ation)|<?(blq|bql)|bl?loq|lloq|nq"
          + "|notquantifi(ed|able)",
      "l?loq|llq|quanti(fic|t)ationlimit|limitofquanti(fic|t)ation"),
  OVER(
      Bound.ABOVE,
      ">(u?loq|ulq|ulod?|ql|limit|max|range)|>?(alq|aql)|au?loq|uloq|over|ovr|ovrflw|overflow|overrange"
          + "|#?sat|saturated|tntc",
      "uloq|ulq|ulod|upperlimit");

  /** No spelling is longer, so longer cells are spared the patterns. */
  private static final int LONGEST = 40;

  private static final Pattern FILLER = Pattern.compile("\\bthe\\b|[\\s\\h._=-]");
  private static final LimitWord[] ALL = values();

  private final Bound bound;
  private final Pattern spellings;
  private final Pattern headers;

  LimitWord(Bound bound, String spellings, String headers) {
    this.bound = bound;
    this.spellings = Pattern.compile(spellings);
    this.headers = Pattern.compile(headers);
  }

  public static @Nullable LimitWord of(String cell) {
    if (cell.isEmpty() || cell.length() > LONGEST || Character.isDigit(cell.charAt(0))) {
      return null;
    }
    String key =
        FILLER
            .matcher(cell.toLowerCase(Locale.ROOT))
            .replaceAll("")
            .replace("below", "<")
            .replace("above", ">")
            .replace('≤', '<')
            .replace('≥', '>');
    for (LimitWord word : ALL) {
      if (word.spellings.matcher(key).matches()) {
        return word;
      }
    }
    return null;
  }

  public Bound bound() {
    return bound;
  }

  /** The pattern of the headers, in lower case and without spaces, of a column of such limits. */
  public Pattern headers() {
    return headers;
  }
}
