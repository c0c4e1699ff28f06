package org.costate.fit.diagnosis;

import java.util.List;
import org.costate.fit.FitResult.Finding;

/** A {@link Check} that reads the residuals of a fit that has come to rest. */
interface ResidualCheck {
  List<Finding> findings(Evidence fit, ResidualEvidence residuals);
}
