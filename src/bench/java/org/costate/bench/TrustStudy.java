package org.costate.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.fit.diagnosis.NoiseTraps;
import org.costate.fit.diagnosis.SearchTraps;
import org.costate.fit.diagnosis.Situation;
import org.costate.fit.diagnosis.Situation.Trial;
import org.costate.fit.diagnosis.SoundFits;

/**
 * Draws each trap and each sound fit afresh, fits it with default settings, and prints how often
 * the answer is right or the findings say why not. Takes the draws, and a pattern for the names.
 */
public final class TrustStudy {
  private TrustStudy() {}

  public static void main(String[] args) {
    int draws = args.length > 0 ? Integer.parseInt(args[0]) : 200;
    Pattern wanted = Pattern.compile(args.length > 1 ? args[1] : "");
    System.out.println(
        "| Trap | Right or named | Named | Wrong in silence | Usual intervals cover | Robust ones | Findings |");
    study(
        Stream.concat(SearchTraps.ALL.stream(), NoiseTraps.ALL.stream()),
        wanted,
        draws,
        TrustStudy::printTrap);
    System.out.println("| Sound fit | Warned | Wrong in silence | Intervals cover | Findings |");
    study(SoundFits.ALL.stream(), wanted, draws, TrustStudy::printSound);
  }

  /** What is kept of a trial, whose problem may be large. */
  private record Score(
      boolean right,
      boolean named,
      boolean warned,
      double usual,
      double robust,
      List<String> codes) {
    static Score of(Trial trial) {
      double unknowns = trial.draw().truth().size();
      return new Score(
          trial.isRight(),
          trial.isNamed(),
          trial.isWarned(),
          trial.covered(false) / unknowns,
          trial.hasRobustErrors() ? trial.covered(true) / unknowns : Double.NaN,
          trial.codes());
    }
  }

  private static void study(
      Stream<Situation> situations,
      Pattern wanted,
      int draws,
      BiConsumer<String, List<Score>> print) {
    List<Score> all = new ArrayList<>();
    for (Situation situation :
        situations.filter(one -> wanted.matcher(one.name()).find()).toList()) {
      List<Score> scores =
          IntStream.range(0, draws).parallel().mapToObj(situation::run).map(Score::of).toList();
      print.accept(situation.name(), scores);
      all.addAll(scores);
    }
    print.accept("All", all);
  }

  private static void printTrap(String name, List<Score> scores) {
    System.out.printf(
        "| %s | %s | %s | %s | %s | %s | %s |%n",
        name,
        share(scores, score -> score.right || score.named),
        share(scores, Score::named),
        share(scores, score -> !score.right && !score.warned),
        mean(scores, Score::usual),
        mean(scores, Score::robust),
        codes(scores));
  }

  private static void printSound(String name, List<Score> scores) {
    System.out.printf(
        "| %s | %s | %s | %s | %s |%n",
        name,
        share(scores, Score::warned),
        share(scores, score -> !score.right && !score.warned),
        mean(scores, Score::usual),
        codes(scores));
  }

  private static String share(List<Score> scores, Predicate<Score> test) {
    return mean(scores, score -> test.test(score) ? 1 : 0);
  }

  private static String mean(List<Score> scores, ToDoubleFunction<Score> value) {
    OptionalDouble mean = scores.stream().mapToDouble(value).filter(Double::isFinite).average();
    return mean.isPresent() ? "%.1f %%".formatted(100 * mean.getAsDouble()) : "";
  }

  private static Map<String, Long> codes(List<Score> scores) {
    return scores.stream()
        .flatMap(score -> score.codes.stream().distinct())
        .collect(Collectors.groupingBy(code -> code, TreeMap::new, Collectors.counting()));
  }
}
