package org.costate.measure;

import java.util.List;

/** Measurements, a measure and a loss that cannot make a sound objective. */
public final class DataException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * One thing that is wrong.
   *
   * @param pointer a JSON pointer under {@code /measure}, {@code /loss} or {@code /measurements}
   */
  public record Fault(String pointer, String detail) {}

  private final transient List<Fault> faults;

  public DataException(String pointer, String detail) {
    this(List.of(new Fault(pointer, detail)));
  }

  /** Reports one fault or more. */
  public DataException(List<Fault> faults) {
    super(faults.get(0).pointer() + ": " + faults.get(0).detail());
    this.faults = List.copyOf(faults);
  }

  public List<Fault> faults() {
    return faults;
  }
}
