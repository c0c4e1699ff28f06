package org.costate.gradient;

/** What all the experiments of one objective obey. It changes only between evaluations. */
final class SolveControls {
  final SolverOptions options;
  final Runnable watchdog;
  double rtol;
  long maxSteps;
  boolean allowsMultistep;

  SolveControls(SolverOptions options, Runnable watchdog) {
    this.options = options;
    this.watchdog = watchdog;
    rtol = options.rtol();
    maxSteps = options.maxSteps();
  }
}
