package org.costate.bench;

import java.util.List;
import org.costate.fit.Fits;
import org.costate.fit.StartOutcome;

/** The solver steps of a fit whose tolerance tightens, against one held at the tight end. */
public final class ToleranceStudy {
  private static final List<String> CASES =
      List.of(
          "core/fit-influenza",
          "core/fit-lynx-hare",
          "core/fit-alpha-pinene",
          "core/fit-methanol",
          "core/fit-marine",
          "dynamics/fit-theophylline",
          "measures/fit-far-frequency");

  private ToleranceStudy() {}

  public static void main(String[] arguments) {
    System.out.println("| Problem | Method | Fixed | Varying | Saved | Change in loss |");
    System.out.println("| --- | --- | --- | --- | --- | --- |");
    for (String name : CASES) {
      for (String method : List.of("auto", "lbfgs")) {
        // One start leaves out the look for other optima, which is always loose.
        String options = "{'optimizer': {'method': '" + method + "', 'starts': 1}}";
        StartOutcome varying = Fits.run(Fits.request(name), options);
        StartOutcome fixed =
            Fits.run(Fits.request(name), options, "{'solver': {'rtol': " + varying.rtol() + "}}");
        long before = fixed.evaluations().solverSteps();
        long after = varying.evaluations().solverSteps();
        System.out.printf(
            "| %s | %s | %d | %d | %.0f %% | %.0e |%n",
            name,
            method,
            before,
            after,
            100 - 100.0 * after / before,
            Math.abs(Fits.loss(varying) / Fits.loss(fixed) - 1));
      }
    }
  }
}
