package org.costate.imports.table.measurements;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.imports.table.column.MeasuredSeries;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.CensoredValue;
import org.costate.request.MeasurementsSpec;
import org.jspecify.annotations.Nullable;

/** Makes measurements of series, with a row for each replicate at each time. */
final class Replicates {
  private Replicates() {}

  /** The rows of one time stand in the order of their columns, and keep their gaps. */
  static MeasurementsSpec stack(
      double[] times,
      double @Nullable [] weights,
      Map<String, List<MeasuredSeries>> series,
      ReadingContext context) {
    int copies = series.values().stream().mapToInt(List::size).max().orElse(1);
    long rows = (long) copies * times.length;
    if (copies > 1) {
      if (rows > context.limits().rows()) {
        throw new TableFault(
            "columns", context.limits().breach("rows", "The replicates make " + rows + " rows"));
      }
      long columns =
          1L + series.size() + series.values().stream().filter(Replicates::hasSd).count();
      context.reserve(columns * (rows - times.length));
    }
    Map<String, double[]> values = new LinkedHashMap<>();
    Map<String, double[]> sds = new LinkedHashMap<>();
    Map<String, @Nullable CensoredValue[]> censored = new LinkedHashMap<>();
    series.forEach(
        (name, all) -> {
          values.put(name, interleave(all, MeasuredSeries::values, copies, times.length));
          if (hasSd(all)) {
            sds.put(name, interleave(all, MeasuredSeries::sd, copies, times.length));
          }
          for (int copy = 0; copy < all.size(); copy++) {
            @Nullable CensoredValue @Nullable [] cells = all.get(copy).censored();
            for (int row = 0; cells != null && row < cells.length; row++) {
              if (cells[row] != null) {
                censored
                        .computeIfAbsent(name, key -> new CensoredValue[(int) rows])[
                        row * copies + copy] =
                    cells[row];
              }
            }
          }
        });
    return MeasurementsSpec.of(repeat(times, copies), values)
        .withSd(sds)
        .withCensored(censored)
        .withWeights(weights == null ? null : repeat(weights, copies));
  }

  private static boolean hasSd(List<MeasuredSeries> all) {
    return all.stream().anyMatch(one -> one.sd() != null);
  }

  private static double[] interleave(
      List<MeasuredSeries> all,
      Function<MeasuredSeries, double @Nullable []> part,
      int copies,
      int times) {
    double[] first = part.apply(all.get(0));
    if (copies == 1 && first != null) {
      return first;
    }
    double[] stacked = new double[copies * times];
    Arrays.fill(stacked, Double.NaN);
    for (int copy = 0; copy < all.size(); copy++) {
      double[] column = part.apply(all.get(copy));
      for (int row = 0; column != null && row < times; row++) {
        stacked[row * copies + copy] = column[row];
      }
    }
    return stacked;
  }

  private static double[] repeat(double[] column, int copies) {
    return copies == 1
        ? column
        : IntStream.range(0, copies * column.length)
            .mapToDouble(row -> column[row / copies])
            .toArray();
  }
}
