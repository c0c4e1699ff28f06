package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.number;
import static org.costate.request.check.FaultCollector.quote;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.formula.Formula;
import org.costate.loss.Loss;
import org.costate.loss.Recording;
import org.costate.loss.noise.NoiseFamily;
import org.costate.model.Piecewise;
import org.costate.request.check.FaultCollector;

/**
 * Leaves out the readings at which the model is 0 whatever the unknowns, where the loss then has no
 * value: a logarithm of 0, or a noise level of 0. Such a reading says nothing about the unknowns.
 */
final class PredoseRows {
  /** Each of a thousand subjects may have such a row, and a longer list would bury the remedy. */
  private static final int PLACES_NAMED = 10;

  /** What is said of some readings of a name, given their number, the name and their places. */
  private enum Notice {
    ZERO(
        "Left out %1$s of %2$s: %3$s. There the reading is 0 and so is the model, whatever the"
            + " unknowns, and noise in proportion to the curve gives that no weight."),
    NOT_ZERO(
        "Left out %1$s of %2$s that the model cannot explain: %3$s. There the model is 0 whatever"
            + " the unknowns, and so is noise in proportion to it, but the reading is not. If the"
            + " reading is real, the estimates may be biased: check t0 and the time of the dose,"
            + " fit a baseline, or use the gaussian loss with a floor in its sd, such as"
            + " \"a + b*%2$s\"."),
    KEPT(
        "Kept %1$s of 0 for %2$s where the model need not be 0: %3$s. The sd vanishes with the"
            + " curve, so a 0 can bias the estimates or leave the loss without a value. Write \"<LIMIT\""
            + " for a reading below the limit of detection, give the sd a floor, such as"
            + " \"a + b*%2$s\", or set \"beforeEvents\" if it was drawn just before a dose.");

    private final String text;

    Notice(String text) {
      this.text = text;
    }
  }

  /** The number of some readings, and the places of the first few. */
  private static final class Places {
    private final List<String> named = new ArrayList<>();
    private int count;
  }

  private final Loss loss;
  private final Map<Notice, Map<String, Places>> notices = new EnumMap<>(Notice.class);

  PredoseRows(Loss loss) {
    this.loss = loss;
  }

  /**
   * The recording with a gap for each such reading.
   *
   * @param atRows whether the loss is evaluated at the rows themselves. If not, only a 0 under a
   *     logarithm is in the way.
   */
  Recording leaveOut(
      ExperimentRun run, Recording recording, boolean atRows, Supplier<RestingStates> model) {
    List<String> names =
        recording.values().keySet().stream()
            .filter(name -> mayVanish(name, recording) && !recording.intervals().containsKey(name))
            .toList();
    if (names.isEmpty() || recording.freshNoise() != null) {
      return recording;
    }
    double[] times = recording.times();
    double[] weights = recording.weights();
    int[] rows =
        IntStream.range(0, times.length)
            .filter(row -> weights == null || weights[row] > 0)
            .toArray();
    Piecewise.sortByTime(rows, times);
    RestingStates states = model.get();
    Map<String, double[]> values = new LinkedHashMap<>(recording.values());
    Set<String> risen = new HashSet<>();
    Set<String> copied = new HashSet<>();
    for (int row : rows) {
      for (String name : names) {
        double value = column(values, name)[row];
        boolean wanted =
            value == 0 ? atRows || isLogarithmic(name) : atRows && !risen.contains(name);
        if (Double.isNaN(value) || !wanted) {
          continue;
        }
        states.advanceTo(times[row]);
        if (!states.isZero(Formula.variable(name), Map.of())) {
          risen.add(name);
          if (value == 0 && !isLogarithmic(name) && sdVanishes(name, row, recording, states)) {
            note(Notice.KEPT, name, run, row, times[row]);
          }
        } else if (isLogarithmic(name) || sdVanishes(name, row, recording, states)) {
          if (copied.add(name)) {
            values.put(name, column(values, name).clone());
          }
          column(values, name)[row] = Double.NaN;
          note(value == 0 ? Notice.ZERO : Notice.NOT_ZERO, name, run, row, times[row]);
        }
      }
    }
    return recording.withValues(values);
  }

  /** Says, once for all runs, which readings these were. */
  void warn(FaultCollector faults) {
    notices.forEach(
        (notice, byName) ->
            byName.forEach(
                (name, places) -> {
                  int more = places.count - places.named.size();
                  faults.warn(
                      notice.text.formatted(
                          places.count + (places.count == 1 ? " reading" : " readings"),
                          name,
                          String.join(", ", places.named)
                              + (more > 0 ? " and " + more + " more" : "")));
                }));
  }

  private static double[] column(Map<String, double[]> columns, String name) {
    return Objects.requireNonNull(columns.get(name));
  }

  private boolean isLogarithmic(String name) {
    return NoiseFamily.of(loss.spec(name).type()).logarithmic();
  }

  private boolean mayVanish(String name, Recording recording) {
    Formula sd = loss.spec(name).sd();
    boolean varies = sd != null && !(sd instanceof Formula.Literal);
    return isLogarithmic(name)
        || (loss.spec(name).type().usesSd() && (varies || recording.sds().containsKey(name)));
  }

  /** Whether the row's noise level is 0 if the curve is. */
  private boolean sdVanishes(String name, int row, Recording recording, RestingStates states) {
    double[] stated = recording.sds().get(name);
    if (stated != null && !Double.isNaN(stated[row])) {
      return stated[row] == 0 && column(recording.values(), name)[row] == 0;
    }
    Formula sd = loss.spec(name).sd();
    if (sd == null) {
      return false;
    }
    Map<String, ValueRange> given = new HashMap<>(Map.of(name, ValueRange.ZERO));
    for (Formula.Data use : sd.dataUses()) {
      double[] data = recording.values().getOrDefault(use.key(), recording.extras().get(use.key()));
      if (data != null) {
        given.put(RestingStates.dataName(use.key()), ValueRange.of(data[row]));
      }
    }
    return states.isZero(sd, given);
  }

  private void note(Notice notice, String name, ExperimentRun run, int row, double time) {
    Places places =
        notices
            .computeIfAbsent(notice, added -> new LinkedHashMap<>())
            .computeIfAbsent(name, added -> new Places());
    if (places.count++ < PLACES_NAMED) {
      places.named.add(
          "row %d (%s)%s"
              .formatted(
                  row + 1,
                  Double.isFinite(time) ? "time " + number(time) : "steady state",
                  run.at().isEmpty() ? "" : " of experiment " + quote(run.name())));
    }
  }
}
