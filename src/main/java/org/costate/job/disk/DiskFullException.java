package org.costate.job.disk;

import org.springframework.dao.DataAccessResourceFailureException;

/** The database's disk takes no more for now. The message is for the user. */
public final class DiskFullException extends DataAccessResourceFailureException {
  private static final long serialVersionUID = 1;

  public DiskFullException(String message) {
    super(message);
  }
}
