package org.costate.imports.sbml;

import org.costate.request.InvalidRequest;

/** Stops a small file whose submodels multiply at each level from filling the heap. */
final class CompLimits {
  /** Far more levels than any published model has. */
  static final int MAX_DEPTH = 32;

  /** The elements that submodels and conversion factors add to the main model. */
  static final int MAX_ELEMENTS = 200_000;

  /** The length of their ids and values, which a count of elements does not bound. */
  static final int MAX_CHARACTERS = 10_000_000;

  private int elements;
  private long characters;

  /** Counts a copy of an element and of all inside it. */
  void countCopy(XmlElement element) {
    countElement();
    countText(element.text());
    element.attributes().values().forEach(this::countText);
    for (XmlElement child : element.children()) {
      countCopy(child);
    }
  }

  void countElement() {
    if (++elements > MAX_ELEMENTS) {
      throw tooLarge(MAX_ELEMENTS + " elements.");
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
