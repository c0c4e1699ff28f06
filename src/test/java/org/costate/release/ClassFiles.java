package org.costate.release;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;

/** Class files by their internal names, such as {@code org/costate/fit/Fit}. */
public record ClassFiles(SortedMap<String, byte[]> byName) {
  /** A fixed time makes the same classes give the same jar. */
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  /** The compiled main source. */
  public static ClassFiles ofProduct() throws IOException {
    return inFolder(Path.of("target/classes"));
  }

  static ClassFiles inFolder(Path folder) throws IOException {
    SortedMap<String, byte[]> byName = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(one -> one.toString().endsWith(".class")).toList()) {
        byte[] bytes = Files.readAllBytes(file);
        byName.put(new ClassReader(bytes).getClassName(), bytes);
      }
    }
    return new ClassFiles(byName);
  }

  static ClassFiles inJar(Path jar) throws IOException {
    try (FileSystem entries = FileSystems.newFileSystem(jar)) {
      return inFolder(entries.getPath("/"));
    }
  }

  static String packageOf(String internalName) {
    return internalName.substring(0, internalName.lastIndexOf('/')).replace('/', '.');
  }

  Set<String> packages() {
    return byName.keySet().stream().map(ClassFiles::packageOf).collect(Collectors.toSet());
  }

  ClassFiles without(Predicate<String> unwantedName) {
    SortedMap<String, byte[]> rest = new TreeMap<>(byName);
    rest.keySet().removeIf(unwantedName);
    return new ClassFiles(rest);
  }

  public byte[] toJar() throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var jar = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : byName.entrySet()) {
        var entry = new ZipEntry(file.getKey() + ".class");
        entry.setTimeLocal(ENTRY_TIME);
        jar.putNextEntry(entry);
        jar.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }
}
