package org.costate.bench;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.costate.fit.Problem;
import org.costate.gradient.Objective;
import org.costate.imports.petab.PetabImport;
import org.costate.imports.petab.SampleProblem;
import org.costate.request.Limits;
import org.costate.request.Translator;

/**
 * Times the import and one gradient of each PEtab problem in a tar.xz that has a folder for each.
 * Further arguments choose problems by the start of their names.
 */
public final class PublishedModels {
  private static final double SECONDS_PER_TIMING = 3;
  private static final int FEWEST_RUNS = 3;

  private PublishedModels() {}

  public static void main(String[] args) throws IOException {
    if (args.length == 0) {
      System.err.println("Usage: PublishedModels ARCHIVE.tar.xz [NAME ...]");
      System.exit(2);
    }
    List<String> chosen = List.of(args).subList(1, args.length);
    System.out.println("| Model | States | Unknowns | Experiments | Import (ms) | Gradient (ms) |");
    System.out.println("| --- | --- | --- | --- | --- | --- |");
    folders(Path.of(args[0]))
        .forEach(
            (name, files) -> {
              if (chosen.isEmpty() || chosen.stream().anyMatch(name::startsWith)) {
                report(name, SampleProblem.zip(files));
              }
            });
  }

  private static void report(String name, byte[] zip) {
    double importing = medianMilliseconds(() -> PetabImport.read(zip, Limits.DEFAULT));
    Problem problem =
        Translator.gradient(PetabImport.read(zip, Limits.DEFAULT), Limits.DEFAULT).problem();
    Objective objective = problem.objective(() -> {});
    double[] nominal = problem.guesses();
    double[] gradient = new double[nominal.length];
    System.out.printf(
        "| %s | %d | %d | %d | %.1f | %.1f |%n",
        name,
        problem.experiments().get(0).setup().equations().rates().size(),
        nominal.length,
        problem.experiments().size(),
        importing,
        medianMilliseconds(() -> objective.gradient(nominal, gradient)));
  }

  private static double medianMilliseconds(Runnable work) {
    // The first run loads classes and compiles the model.
    work.run();
    List<Double> times = new ArrayList<>();
    long end = System.nanoTime() + (long) (SECONDS_PER_TIMING * 1e9);
    while (times.size() < FEWEST_RUNS || System.nanoTime() < end) {
      long start = System.nanoTime();
      work.run();
      times.add((System.nanoTime() - start) / 1e6);
    }
    times.sort(null);
    return times.get(times.size() / 2);
  }

  private static Map<String, Map<String, byte[]>> folders(Path archive) throws IOException {
    Map<String, Map<String, byte[]>> folders = new TreeMap<>();
    try (InputStream file = new BufferedInputStream(Files.newInputStream(archive));
        TarArchiveInputStream tar = new TarArchiveInputStream(new XZCompressorInputStream(file))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        Path path = Path.of(entry.getName()).normalize();
        if (entry.isFile() && path.getNameCount() == 2) {
          folders
              .computeIfAbsent(path.getName(0).toString(), name -> new TreeMap<>())
              .put(path.toString(), tar.readAllBytes());
        }
      }
    }
    return folders;
  }
}
