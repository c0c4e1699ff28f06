package org.costate.formula;

/** A formula that cannot be read. The message holds the column and the cause. */
public final class FormulaException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int column;

  /**
   * Words the fault as "CAUSE at column N. REMEDY".
   *
   * @param remedy a whole sentence, or empty
   */
  public FormulaException(String cause, int column, String remedy) {
    super(cause + " at column " + column + "." + (remedy.isEmpty() ? "" : " " + remedy));
    this.column = column;
  }

  /** The column of the fault, from 1. */
  public int column() {
    return column;
  }
}
