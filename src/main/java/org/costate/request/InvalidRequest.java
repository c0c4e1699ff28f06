package org.costate.request;

import java.util.List;
import java.util.stream.Collectors;

/** A request that can be read but is wrong (HTTP 422), with every fault found in it. */
public final class InvalidRequest extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Keeps the message short enough for a log. {@link #faults} has them all. */
  private static final int FAULTS_IN_MESSAGE = 5;

  private final transient List<Fault> faults;

  public InvalidRequest(List<Fault> faults) {
    super(summary(faults));
    this.faults = List.copyOf(faults);
  }

  public InvalidRequest(String pointer, String detail) {
    this(List.of(new Fault(pointer, detail)));
  }

  public List<Fault> faults() {
    return faults;
  }

  private static String summary(List<Fault> faults) {
    int more = faults.size() - FAULTS_IN_MESSAGE;
    return faults.stream()
        .limit(FAULTS_IN_MESSAGE)
        .map(Fault::toString)
        .collect(Collectors.joining("\n", "", more > 0 ? "\nAnd " + more + " more." : ""));
  }
}
