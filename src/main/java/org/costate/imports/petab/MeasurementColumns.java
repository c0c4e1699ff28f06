package org.costate.imports.petab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.costate.request.MeasurementsSpec;

/** Lays one experiment's measurements out as columns, in as few rows as their replicates allow. */
final class MeasurementColumns {
  private record Cell(double time, int replicate, double value, double sd) {}

  private record Slot(String name, double time) {}

  private final Map<String, List<Cell>> cells = new LinkedHashMap<>();
  private final Map<Slot, Integer> replicates = new HashMap<>();
  private final Map<Double, Integer> rowsAt = new TreeMap<>();

  /** Adds a measurement. Its value and sd may be NaN. */
  void add(String name, double time, double value, double sd) {
    int count = Double.isNaN(value) ? 1 : replicates.merge(new Slot(name, time), 1, Integer::sum);
    rowsAt.merge(time, count, Math::max);
    if (!Double.isNaN(value)) {
      cells
          .computeIfAbsent(name, key -> new ArrayList<>())
          .add(new Cell(time, count - 1, value, sd));
    }
  }

  boolean isEmpty() {
    return cells.isEmpty();
  }

  long cellCount() {
    return (long) rowCount() * cells.size();
  }

  MeasurementsSpec measurements() {
    double[] times = new double[rowCount()];
    Map<Double, Integer> firstRow = new HashMap<>();
    int next = 0;
    for (Map.Entry<Double, Integer> entry : rowsAt.entrySet()) {
      firstRow.put(entry.getKey(), next);
      Arrays.fill(times, next, next + entry.getValue(), entry.getKey());
      next += entry.getValue();
    }
    Map<String, double[]> values = new LinkedHashMap<>();
    Map<String, double[]> sds = new LinkedHashMap<>();
    cells.forEach(
        (name, column) -> {
          for (Cell cell : column) {
            int row = Objects.requireNonNull(firstRow.get(cell.time())) + cell.replicate();
            values.computeIfAbsent(name, key -> gaps(times.length))[row] = cell.value();
            if (!Double.isNaN(cell.sd())) {
              sds.computeIfAbsent(name, key -> gaps(times.length))[row] = cell.sd();
            }
          }
        });
    return MeasurementsSpec.of(times, values).withSd(sds);
  }

  private int rowCount() {
    return rowsAt.values().stream().mapToInt(Integer::intValue).sum();
  }

  private static double[] gaps(int length) {
    double[] column = new double[length];
    Arrays.fill(column, Double.NaN);
    return column;
  }
}
