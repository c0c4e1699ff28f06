package org.costate.imports.sbml;

import static org.costate.imports.sbml.Refusal.quote;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.costate.imports.archive.ZipArchive;
import org.costate.request.InvalidRequest;
import org.jspecify.annotations.Nullable;

/** The main SBML file, and the other files of its upload from which it takes model definitions. */
final class SbmlDocuments {
  /** A model, with the path of the file in which its own submodels are looked up. */
  record Definition(String path, XmlElement model) {}

  private record Document(XmlElement root, Map<String, XmlElement> models, String md5) {}

  private static final Set<String> VERSIONS =
      Set.of("2.1", "2.2", "2.3", "2.4", "2.5", "3.1", "3.2");

  private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");

  private final Map<String, Document> documents = new LinkedHashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final String mainPath;
  private final @Nullable Function<String, byte[]> files;
  private final XmlElement root;
  private int elements;

  /** A file that was uploaded alone. */
  SbmlDocuments(byte[] xml) {
    this("", xml, null);
  }

  /** A file in a zip; {@code files} gives the content at a path, or refuses. */
  SbmlDocuments(String path, Function<String, byte[]> files) {
    this(path, files.apply(path), files);
  }

  private SbmlDocuments(String path, byte[] xml, @Nullable Function<String, byte[]> files) {
    this.mainPath = path;
    this.files = files;
    Document main = read(xml, "");
    documents.put(path, main);
    root = main.root();
    if (root.children("model").isEmpty()) {
      throw Refusal.of("The SBML file holds no model.");
    }
  }

  /** The path of a zip's one SBML model that no other file in it includes. */
  static String mainFile(ZipArchive archive) {
    Set<String> models = new LinkedHashSet<>();
    Set<String> included = new HashSet<>();
    for (String path : archive.paths()) {
      if (!path.toLowerCase(Locale.ROOT).matches("(?s).*\\.(xml|sbml)")) {
        continue;
      }
      XmlElement root = XmlElement.parse(archive.bytes(path), path);
      if (root.name().equals("sbml") && !root.children("model").isEmpty()) {
        models.add(path);
      }
      for (XmlElement list : root.children("listOfExternalModelDefinitions")) {
        for (XmlElement external : list.children()) {
          reachable(external, path).filter(source -> !source.equals(path)).ifPresent(included::add);
        }
      }
    }
    if (models.isEmpty()) {
      throw Refusal.of("The zip holds no .xml or .sbml file with an SBML model.");
    }
    List<String> tops = models.stream().filter(path -> !included.contains(path)).toList();
    if (tops.size() != 1) {
      throw Refusal.of(
          tops.isEmpty()
              ? "The zip has no main model: each of its models is included by another file."
              : "The zip holds several models that no other includes, such as "
                  + (quote(tops.get(0)) + " and " + quote(tops.get(1)) + ". Keep one."));
    }
    return tops.get(0);
  }

  XmlElement root() {
    return root;
  }

  /** The root of each file that has been read. */
  List<XmlElement> roots() {
    return documents.values().stream().map(Document::root).toList();
  }

  Definition main() {
    return new Definition(mainPath, root.children("model").get(0));
  }

  Set<String> notes() {
    return notes;
  }

  /** The model that a submodel in the file at {@code path} names, in whichever file it is. */
  Definition definition(XmlElement submodel, String path) {
    XmlElement reference = submodel;
    String at = path;
    for (int steps = 0; steps <= CompLimits.MAX_DEPTH; steps++) {
      Document document = Objects.requireNonNull(documents.get(at));
      String id = reference.attribute("modelRef");
      XmlElement found = document.models().get(id);
      if (found == null || (id.isEmpty() && steps == 0)) {
        throw reference.fault(
            id.isEmpty()
                ? "<" + reference.name() + "> needs a modelRef."
                : "modelRef names an " + Refusal.unknown("model", id, document.models().keySet()));
      }
      if (!found.name().equals("externalModelDefinition")) {
        return new Definition(at, found);
      }
      reference = found;
      at = open(found, at);
    }
    throw reference.fault(
        "the external model definitions are circular, or pass the limit of "
            + (CompLimits.MAX_DEPTH + " in a row."));
  }

  private String open(XmlElement external, String from) {
    CompGrammar.check(external);
    String title = "the external model definition " + quote(external.attribute("id"));
    if (files == null) {
      throw external.fault(
          (title + " needs the file " + quote(external.attribute("source")))
              + ". Upload a zip that holds both files.");
    }
    String path;
    byte[] xml;
    try {
      path = source(external, from);
      xml = documents.containsKey(path) ? null : files.apply(path);
    } catch (InvalidRequest e) {
      throw external.fault(title + " cannot be read. " + e.faults().get(0).detail());
    }
    Document document = xml == null ? Objects.requireNonNull(documents.get(path)) : read(xml, path);
    documents.put(path, document);
    if (!document.root().attribute("level").equals("3")) {
      throw external.fault(title + " is not in SBML Level 3, as the package \"comp\" requires.");
    }
    String md5 = external.attribute("md5");
    if (!md5.isEmpty() && !md5.equalsIgnoreCase(document.md5())) {
      notes.add("The file " + quote(path) + " differs from the md5 checksum that is given for it.");
    }
    return path;
  }

  /** A definition that is never used may point anywhere. */
  private static Optional<String> reachable(XmlElement external, String from) {
    try {
      return Optional.of(source(external, from));
    } catch (InvalidRequest outsideTheZip) {
      return Optional.empty();
    }
  }

  private static String source(XmlElement external, String from) {
    // The source is a URI, so it may have percent escapes, and "file:" before a relative path.
    String uri = external.attribute("source").replaceFirst("^file:(?!/)", "");
    boolean escaped = !STRAY_PERCENT.matcher(uri).find();
    return ZipArchive.resolve(
        ZipArchive.folder(from),
        escaped ? URLDecoder.decode(uri.replace("+", "%2B"), StandardCharsets.UTF_8) : uri);
  }

  private Document read(byte[] xml, String file) {
    String subject = file.isEmpty() ? "The file" : "The file " + quote(file);
    if (xml.length > 1 && xml[0] == (byte) 0x1F && xml[1] == (byte) 0x8B) {
      throw Refusal.of(subject + " is compressed with gzip. Unpack it first.");
    }
    XmlElement top = XmlElement.parse(xml, file);
    elements += top.size();
    if (elements > XmlElement.MAX_ELEMENTS) {
      throw Refusal.of(
          "Together, the SBML files pass the limit of " + XmlElement.MAX_ELEMENTS + " elements.");
    }
    if (!top.name().equals("sbml")) {
      throw Refusal.of(subject + " is not SBML: its root element is " + quote(top.name()) + ".");
    }
    if (!VERSIONS.contains(top.attribute("level") + "." + top.attribute("version"))) {
      String edition = "Level " + top.attribute("level") + " Version " + top.attribute("version");
      throw top.fault("SBML " + quote(edition) + " is not supported. Convert it to Level 2 or 3.");
    }
    return new Document(top, models(top), files == null ? "" : md5(xml));
  }

  /** The models of a file by their ids. The main one also has the empty id. */
  private static Map<String, XmlElement> models(XmlElement top) {
    Map<String, XmlElement> models = new HashMap<>();
    List<XmlElement> all = new ArrayList<>(top.children("model"));
    if (all.size() > 1) {
      throw all.get(1).fault("<sbml> has a second <model>.");
    }
    all.forEach(model -> models.put("", model));
    top.children("listOfModelDefinitions")
        .forEach(list -> all.addAll(list.children("modelDefinition")));
    top.children("listOfExternalModelDefinitions")
        .forEach(list -> all.addAll(list.children("externalModelDefinition")));
    for (XmlElement model : all) {
      String id = model.attribute("id");
      if (!id.isEmpty() && models.put(id, model) != null) {
        throw model.fault("the model id " + quote(id) + " is used twice.");
      }
    }
    return models;
  }

  private static String md5(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
