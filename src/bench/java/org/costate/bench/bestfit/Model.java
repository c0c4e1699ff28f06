package org.costate.bench.bestfit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.costate.imports.petab.SampleProblem;

/** The folder of a PEtab problem, and its best known negative log-likelihood. */
record Model(Path folder, double bestKnown) {
  /** A start succeeds if it ends this close above the best known value, or anywhere below. */
  private static final double MARGIN = 2;

  String name() {
    return folder.getFileName().toString();
  }

  boolean isSuccess(double negLogLikelihood) {
    return negLogLikelihood <= bestKnown + MARGIN;
  }

  byte[] zip() throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        files.put(name() + "/" + folder.relativize(file), Files.readAllBytes(file));
      }
    }
    return SampleProblem.zip(files);
  }
}
