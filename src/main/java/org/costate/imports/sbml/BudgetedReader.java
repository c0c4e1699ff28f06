package org.costate.imports.sbml;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import org.costate.internal.CallBudget;

/** Holds an XML parser to the {@link CallBudget}, which it would not ask by itself. */
final class BudgetedReader extends FilterReader {
  /** The parser holds a whole tag, comment or text in a buffer that doubles, and then copies it. */
  private static final int HEAP_PER_CHARACTER = 8;

  private long sinceTag;

  BudgetedReader(Reader text) {
    super(text);
  }

  /** Notes that the parser holds nothing of what it has read so far. */
  void passedTag() {
    sinceTag = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    CallBudget.pollNow();
    int count = super.read(buffer, offset, length);
    // Asking at each doubling is enough, and spares the collections that asking may cause.
    if (Long.highestOneBit(sinceTag + count) > sinceTag) {
      CallBudget.require(2 * HEAP_PER_CHARACTER * (sinceTag + count));
    }
    sinceTag += count;
    return count;
  }
}
