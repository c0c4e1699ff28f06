package org.costate.measure;

import java.nio.charset.StandardCharsets;
import org.costate.fit.Evaluation;
import org.costate.fit.Problem;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.Translator;

/** Problems written as requests, with single quotes for double ones. */
public final class Posed {
  public static final Runnable NO_WATCHDOG = () -> {};

  private Posed() {}

  public static Request request(String json) {
    return RequestJson.read(
        json.replace('\'', '"').getBytes(StandardCharsets.UTF_8), Limits.DEFAULT);
  }

  public static Problem problem(String json) {
    return Translator.gradient(request(json), Limits.DEFAULT).problem();
  }

  public static Evaluation evaluate(String json) {
    return Evaluation.of(problem(json), false, NO_WATCHDOG);
  }

  /** The loss, and then its derivative by each of the dotted names. */
  public static double[] lossAndSlopes(String json, String... unknowns) {
    Problem problem = problem(json);
    Evaluation evaluation = Evaluation.of(problem, false, NO_WATCHDOG);
    double[] gradient = problem.flatten(evaluation.gradient());
    var names = problem.unknowns().stream().map(unknown -> unknown.dottedName()).toList();
    double[] answer = new double[1 + unknowns.length];
    answer[0] = evaluation.loss();
    for (int i = 0; i < unknowns.length; i++) {
      answer[i + 1] = gradient[names.indexOf(unknowns[i])];
    }
    return answer;
  }
}
