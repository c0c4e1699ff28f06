package org.costate.job.worker;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.costate.fit.Checkpoint;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.fit.Profile;
import org.costate.fit.Progress;
import org.costate.fit.StartOutcome;
import org.springframework.stereotype.Component;

/** Makes the calls into {@link Fit}. It is a bean so that a test can make a fit hang or die. */
@Component
class FitRunner {
  StartOutcome runStart(
      Problem problem,
      int start,
      Checkpoint from,
      Consumer<Progress> listener,
      BooleanSupplier stop) {
    return Fit.runStart(problem, start, from, listener, stop);
  }

  Profile runProfile(
      Problem problem,
      List<StartOutcome> outcomes,
      int unknown,
      DoubleConsumer done,
      BooleanSupplier stop) {
    return Fit.runProfile(problem, outcomes, unknown, done, stop);
  }

  FitResult conclude(
      Problem problem, List<StartOutcome> outcomes, List<Profile> profiles, BooleanSupplier stop) {
    return Fit.conclude(problem, outcomes, profiles, stop);
  }
}
