package org.costate.bench.bestfit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.bench.BenchService;
import org.jspecify.annotations.Nullable;

/**
 * The command line.
 *
 * @param jars this jar first, then the others
 * @param peer the Python that has the peer installed
 */
public record Options(
    List<Model> models,
    List<Path> jars,
    @Nullable Path peer,
    double seconds,
    int starts,
    long seed,
    boolean nominal) {

  public static final String USAGE =
      """
      Usage: ./bench BestFit PETAB_FOLDER [OPTION ...] [NAME ...]
        PETAB_FOLDER         holds one folder for each problem
        NAME                 the start of a problem's name; by default all with a best known value
        --peer PYTHON        also run AMICI with pyPESTO and fides, as installed for this Python
        --jar JAR            also run this jar; may be repeated
        --seconds N          processor seconds for each problem and side (120)
        --starts N           the starts of one job; jobs follow until the time is spent (100)
        --seed N             (1)
        --best FOLDER=VALUE  a best known value, added to or over src/bench/best-known.tsv
        --nominal            fit nothing, and give each side's value at the nominal parameters""";

  private static final Path BEST_KNOWN = Path.of("src/bench/best-known.tsv");

  /**
   * Reads the arguments.
   *
   * @throws IllegalArgumentException if one is wrong
   */
  public static Options parse(String[] arguments) throws IOException {
    Map<String, Double> bestKnown = bestKnown();
    List<String> words = new ArrayList<>();
    List<Path> jars = new ArrayList<>(List.of(BenchService.THIS_JAR));
    Path peer = null;
    double seconds = 120;
    int starts = 100;
    long seed = 1;
    boolean nominal = false;
    Deque<String> left = new ArrayDeque<>(List.of(arguments));
    while (!left.isEmpty()) {
      String word = left.pop();
      switch (word) {
        case "--peer" -> peer = existing(Path.of(value(word, left)));
        case "--jar" -> jars.add(existing(Path.of(value(word, left))));
        case "--seconds" -> seconds = Double.parseDouble(value(word, left));
        case "--starts" -> starts = Integer.parseInt(value(word, left));
        case "--seed" -> seed = Long.parseLong(value(word, left));
        case "--nominal" -> nominal = true;
        case "--best" -> {
          String[] pair = value(word, left).split("=");
          require(pair.length == 2, "--best takes FOLDER=VALUE.");
          bestKnown.put(pair[0], Double.valueOf(pair[1]));
        }
        default -> {
          require(!word.startsWith("--"), "There is no option " + word + ".");
          words.add(word);
        }
      }
    }
    require(!words.isEmpty(), "Name the folder of the problems.");
    require(seconds > 0 && starts > 0, "--seconds and --starts must be positive.");
    List<Model> models = models(Path.of(words.get(0)), words.subList(1, words.size()), bestKnown);
    return new Options(models, List.copyOf(jars), peer, seconds, starts, seed, nominal);
  }

  private static Map<String, Double> bestKnown() throws IOException {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String line : Files.readAllLines(BEST_KNOWN)) {
      if (!line.startsWith("#") && !line.isBlank()) {
        String[] cells = line.split("\t");
        values.put(cells[0], Double.valueOf(cells[1]));
      }
    }
    return values;
  }

  private static List<Model> models(Path folder, List<String> names, Map<String, Double> known) {
    List<Model> present =
        known.entrySet().stream()
            .map(entry -> new Model(folder.resolve(entry.getKey()), entry.getValue()))
            .filter(model -> Files.isDirectory(model.folder()))
            .toList();
    require(!present.isEmpty(), "No problem in " + folder + " has a best known value.");
    for (String name : names) {
      require(
          present.stream().anyMatch(model -> model.name().startsWith(name)),
          "No problem with a best known value begins with " + name + ".");
    }
    return present.stream()
        .filter(model -> names.isEmpty() || names.stream().anyMatch(model.name()::startsWith))
        .toList();
  }

  private static String value(String option, Deque<String> left) {
    require(!left.isEmpty(), option + " needs a value.");
    return left.pop();
  }

  private static Path existing(Path file) {
    require(Files.isRegularFile(file), "There is no file " + file + ".");
    return file;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
