package org.costate.fit.diagnosis;

import java.util.List;
import org.costate.fit.FitResult.Finding;

/** One reason to doubt a fit. To add one, implement this and list it in {@link Diagnosis}. */
interface Check {
  /** What the user should be told, with the remedy; empty if there is no cause. */
  List<Finding> findings(Evidence fit);
}
