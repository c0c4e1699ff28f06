package org.costate.bench.bestfit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.costate.web.Client;
import org.jspecify.annotations.Nullable;

/** Gives each side its turn on each model, so that a drift in the machine's speed meets all. */
public final class Comparison {
  private static final Path POINTS = Path.of("target/best-fit");

  private final Options options;
  private final List<Side> sides = new ArrayList<>();
  private final @Nullable PeerSide peer;

  private Comparison(Options options) {
    this.options = options;
    for (Path jar : options.jars()) {
      sides.add(new JarSide(sides.isEmpty() ? "Costate" : "Jar " + sides.size(), jar, options));
    }
    Path python = options.peer();
    peer = python == null ? null : new PeerSide(python, options);
    if (peer != null) {
      sides.add(peer);
    }
  }

  public static void run(Options options) throws IOException, InterruptedException {
    for (int k = 1; k < options.jars().size(); k++) {
      System.out.printf("Jar %d is `%s`.%n%n", k, options.jars().get(k));
    }
    var comparison = new Comparison(options);
    if (options.nominal()) {
      comparison.evaluate();
    } else {
      comparison.fit();
    }
  }

  private void evaluate() throws IOException, InterruptedException {
    List<String> head = new ArrayList<>(List.of("Model"));
    sides.forEach(side -> head.add(side.name()));
    Report.printHead(head);
    for (Model model : options.models()) {
      List<String> row = new ArrayList<>(List.of(model.name()));
      for (Side side : sides) {
        row.add("%.6f".formatted(side.atNominal(model)));
      }
      Report.printRow(row);
    }
  }

  private void fit() throws IOException, InterruptedException {
    var report = new Report(sides.stream().map(Side::name).toList());
    for (Model model : options.models()) {
      for (Side side : sides) {
        Run run = side.fit(model);
        Path point =
            Files.createDirectories(POINTS)
                .resolve(model.name() + "-" + side.name().replace(" ", "") + ".json");
        Client.JSON.writeValue(point, run.point());
        OptionalDouble confirmed =
            peer == null || side == peer || run.point().isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(peer.at(model, point));
        report.add(model, side.name(), run, confirmed);
      }
    }
    report.summarize();
    System.out.printf("%nThe lowest points are in `%s`.%n", POINTS);
  }
}
