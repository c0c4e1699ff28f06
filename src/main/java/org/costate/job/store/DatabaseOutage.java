package org.costate.job.store;

import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.TransactionException;

/** Distinguishes a database that cannot be reached from a statement that is wrong. */
public final class DatabaseOutage {
  private DatabaseOutage() {}

  /** Whether the same call may work later. */
  public static boolean caused(Throwable failure) {
    return (failure instanceof DataAccessException || failure instanceof TransactionException)
        && !(failure instanceof DataIntegrityViolationException)
        && !(failure instanceof InvalidDataAccessApiUsageException);
  }
}
