package org.costate.imports.petab;

import static org.costate.imports.sbml.Refusal.quote;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.costate.imports.archive.ZipArchive;
import org.costate.imports.sbml.Refusal;
import org.costate.request.InvalidRequest;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.YAMLException;

/** The YAML file that names the other files of a problem. */
final class ProblemYaml {
  /** Aliases of aliases can make a short file stand for a huge document. */
  private static final int MAX_ALIASES = 10;

  /** This limit and the next keep a message short whatever the zip holds. */
  private static final int PROBLEMS_IN_MESSAGE = 5;

  private static final int LONGEST_CAUSE = 300;

  /**
   * This limit and the next are far above what a list of files needs, and bound the parser's work.
   */
  private static final int MAX_DEPTH = 20;

  private static final int MAX_CHARACTERS = 1 << 20;

  private final String path;
  private final Map<?, ?> root;
  private final int version;

  /** The mappings that list files: version 1 has them under "problems". */
  private final List<Map<?, ?>> sections = new ArrayList<>();

  private ProblemYaml(String path, Map<?, ?> root) {
    this.path = path;
    this.root = root;
    String given = scalar(root.get("format_version"), "format_version");
    if (!given.matches("[12](\\.\\d+){0,2}")) {
      throw fault("PEtab version " + quote(given) + " is not supported, only versions 1 and 2.");
    }
    version = given.charAt(0) - '0';
    sections.add(root);
    items(root.get("problems")).forEach(problem -> sections.add(mapping(problem, "problems")));
  }

  /**
   * Finds the problem among the zip's YAML files. Of several, it is the one named as its folder.
   */
  static ProblemYaml find(ZipArchive archive) {
    Map<String, Map<?, ?>> problems = new LinkedHashMap<>();
    for (String path : archive.paths()) {
      if (!path.toLowerCase(Locale.ROOT).matches("(?s).*\\.ya?ml")) {
        continue;
      }
      // Other YAML files, such as a tool's settings, need not be plain data.
      String text = archive.text(path);
      if (text.contains("format_version")
          && load(path, text) instanceof Map<?, ?> root
          && root.containsKey("format_version")) {
        problems.put(path, root);
      }
    }
    if (problems.values().stream().anyMatch(ProblemYaml::namesTables)) {
      problems.values().removeIf(root -> !namesTables(root));
    }
    if (problems.isEmpty()) {
      throw Refusal.of("The zip holds no PEtab problem: no .yaml file in it has a format_version.");
    }
    List<String> chosen =
        problems.keySet().stream()
            .filter(
                path ->
                    problems.size() == 1
                        || ("/" + ZipArchive.folder(path)).endsWith("/" + stem(path) + "/"))
            .toList();
    if (chosen.size() != 1) {
      List<String> some =
          problems.keySet().stream().limit(PROBLEMS_IN_MESSAGE).map(Refusal::quote).toList();
      throw Refusal.of(
          "The zip holds several problems, such as " + String.join(", ", some) + ". Keep one.");
    }
    return new ProblemYaml(chosen.get(0), Objects.requireNonNull(problems.get(chosen.get(0))));
  }

  /** The files of PEtab Select and of other tools have a format_version too. */
  private static boolean namesTables(Map<?, ?> root) {
    return Stream.of("problems", "measurement_files", "measurement_file")
        .anyMatch(root::containsKey);
  }

  int version() {
    return version;
  }

  String name() {
    return root.get("id") instanceof String id ? id : stem(path);
  }

  /** The paths of the tables of one kind, such as "measurement". */
  List<String> tables(String kind) {
    List<String> paths = files(kind + "_file");
    paths.addAll(files(kind + "_files"));
    return paths.stream().distinct().toList();
  }

  String model() {
    List<String> models = files("sbml_files");
    for (Map<?, ?> section : sections) {
      for (Object entry : mapping(section.get("model_files"), "model_files").values()) {
        Map<?, ?> model = mapping(entry, "model_files");
        String language = scalar(model.get("language"), "language");
        if (!language.equalsIgnoreCase("sbml")) {
          throw fault("the model language " + quote(language) + " is not supported, only sbml.");
        }
        models.add(resolve(scalar(model.get("location"), "location")));
      }
    }
    if (models.stream().distinct().count() != 1) {
      throw fault(
          models.isEmpty()
              ? "no model is named."
              : "a problem with several models is not supported.");
    }
    return models.get(0);
  }

  /** Refuses the extensions that the problem needs, and gives a note for each of the others. */
  List<String> optionalExtensions() {
    List<String> notes = new ArrayList<>();
    mapping(root.get("extensions"), "extensions")
        .forEach(
            (key, extension) -> {
              String name = "extension " + quote(scalar(key, "extensions"));
              if (!Boolean.FALSE.equals(mapping(extension, "extensions").get("required"))) {
                throw fault("the " + name + " is not supported.");
              }
              notes.add("The optional " + name + " is not used.");
            });
    return notes;
  }

  InvalidRequest fault(String cause) {
    return Refusal.of(path + ": " + cause);
  }

  private List<String> files(String key) {
    List<String> paths = new ArrayList<>();
    for (Map<?, ?> section : sections) {
      items(section.get(key)).forEach(item -> paths.add(resolve(scalar(item, key))));
    }
    return paths;
  }

  private String resolve(String reference) {
    return ZipArchive.resolve(ZipArchive.folder(path), reference);
  }

  private static List<?> items(@Nullable Object node) {
    return node == null ? List.of() : node instanceof List<?> list ? list : List.of(node);
  }

  private Map<?, ?> mapping(@Nullable Object node, String key) {
    if (node instanceof Map<?, ?> map) {
      return map;
    }
    if (!items(node).isEmpty()) {
      throw fault(key + " must hold keys with values.");
    }
    return Map.of();
  }

  private String scalar(@Nullable Object node, String key) {
    if (node instanceof String || node instanceof Number) {
      return node.toString().strip();
    }
    throw fault(key + " must be given, as plain text.");
  }

  private static String stem(String path) {
    String name = ZipArchive.fileName(path);
    return name.substring(0, name.lastIndexOf('.'));
  }

  private static @Nullable Object load(String path, String text) {
    LoaderOptions options = new LoaderOptions();
    options.setAllowDuplicateKeys(false);
    options.setMaxAliasesForCollections(MAX_ALIASES);
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setCodePointLimit(MAX_CHARACTERS);
    try {
      return new Yaml(new SafeConstructor(options)).load(text);
    } catch (YAMLException | IllegalArgumentException | ClassCastException e) {
      String cause = String.valueOf(e.getMessage()).replaceAll("\\s+", " ").strip();
      throw Refusal.of(
          path
              + ": not plain YAML: "
              + cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE)));
    }
  }
}
