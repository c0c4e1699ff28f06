package org.costate.job;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Where a job stands. */
public enum JobStatus {
  QUEUED,
  RUNNING,
  SUCCEEDED,
  FAILED,
  CANCELLED;

  /**
   * The status with the given label.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static JobStatus parse(String label) {
    for (JobStatus status : values()) {
      if (status.label().equals(label)) {
        return status;
      }
    }
    throw new IllegalArgumentException(
        "The status must be queued, running, succeeded, failed or cancelled.");
  }

  /** The spelling in the API. */
  @JsonValue
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether the job will never change again. */
  public boolean isFinal() {
    return this != QUEUED && this != RUNNING;
  }
}
