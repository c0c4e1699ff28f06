package org.costate.imports.sbml;

import org.costate.request.InvalidRequest;

/** Stops a small file whose submodels multiply at each level from filling the heap. */
final class CompLimits {
  /** Far more levels than any published model has. */
  static final int MAX_DEPTH = 32;

  /** The elements outside MathML that submodels add. JSBML takes over 2 kB for a reaction. */
  static final int MAX_PARTS = 25_000;

  /** The elements of MathML that submodels and conversion factors add. */
  static final int MAX_TERMS = 200_000;

  /** The length of their ids and values, which a count of elements does not bound. */
  static final int MAX_CHARACTERS = 5_000_000;

  private int parts;
  private int terms;
  private long characters;

  /** Counts a copy of an element and of all inside it. */
  void countCopy(XmlElement element, boolean inMath) {
    if (inMath) {
      countTerm();
    } else if (++parts > MAX_PARTS) {
      throw tooLarge(MAX_PARTS + " elements outside MathML.");
    }
    countText(element.text());
    element.attributes().values().forEach(this::countText);
    for (XmlElement child : element.children()) {
      countCopy(child, inMath || element.name().equals("math"));
    }
  }

  void countTerm() {
    if (++terms > MAX_TERMS) {
      throw tooLarge(MAX_TERMS + " elements of MathML.");
    }
  }

  String countText(String text) {
    characters += text.length();
    if (characters > MAX_CHARACTERS) {
      throw tooLarge(MAX_CHARACTERS + " characters.");
    }
    return text;
  }

  private static InvalidRequest tooLarge(String limit) {
    return Refusal.of("Once flattened, the submodels pass the limit of " + limit);
  }
}
