package org.costate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.OptimizerOptions;
import org.costate.fit.Problem;
import org.costate.imports.petab.PetabImport;
import org.costate.request.Limits;
import org.costate.request.Translator;

/** Fits a zipped PEtab problem from many starts. Arguments: the zip, the starts and the threads. */
public final class MultistartStudy {
  private MultistartStudy() {}

  public static void main(String[] arguments) throws IOException {
    int starts = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 100;
    int threads = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 2;
    byte[] zip = Files.readAllBytes(Path.of(arguments[0]));
    Problem problem =
        Translator.job(PetabImport.read(zip, Limits.DEFAULT), Limits.DEFAULT)
            .problem()
            .withOptimizer(
                new OptimizerOptions(OptimizerOptions.Method.AUTO, null, null, starts, null, null));
    long began = System.nanoTime();
    FitResult result = Fit.run(problem, threads);
    double seconds = (System.nanoTime() - began) / 1e9;
    List<Double> losses =
        result.starts().losses().stream().map(x -> x * problem.divisor()).toList();
    System.out.printf(
        "%.1f s; best loss %.4f, reached within 0.01 by %d of %d starts; %d converged; %s%n",
        seconds,
        losses.get(0),
        losses.stream().filter(loss -> loss < losses.get(0) + 0.01).count(),
        starts,
        result.starts().converged(),
        result.evaluations());
  }
}
