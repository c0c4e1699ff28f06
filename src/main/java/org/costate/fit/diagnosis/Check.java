package org.costate.fit.diagnosis;

import java.util.List;

/** One reason to doubt a fit. To add one, implement this and list it in {@link Diagnosis}. */
interface Check {
  /** What the user should be told, with the remedy; empty if there is no cause. */
  List<String> warnings(Evidence fit);
}
