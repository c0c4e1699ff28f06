package org.costate.web.body;

import java.util.List;
import org.costate.fit.Problem;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.imports.table.CsvWriter;
import org.costate.loss.Intervals;

/** The readings of a fit beside the model, as CSV. */
public final class ResidualTable {
  private static final List<String> HEADERS =
      List.of(
          "experiment",
          "name",
          "kind",
          "from",
          "time",
          "measured",
          "censored",
          "model",
          "residual");

  private ResidualTable() {}

  public static PendingResponse of(Problem problem, List<ReadingSeries> all) {
    return PendingResponse.csv(
        "residuals.csv",
        out -> {
          HEADERS.forEach(out::text);
          out.endRow();
          all.forEach(
              series -> write(problem.experiments().get(series.experiment()).name(), series, out));
        });
  }

  private static void write(String experiment, ReadingSeries series, CsvWriter out) {
    Intervals byRow = series.byRow();
    for (Reading reading : series.readings()) {
      String range = reading.censoredText();
      out.text(experiment).text(series.name()).text(series.kind().label());
      writeTime(byRow == null ? Double.NaN : byRow.from()[reading.row()], out);
      writeTime(reading.time(), out);
      // A limit among the measured values would pass for one.
      out.number(range == null ? reading.value() : Double.NaN)
          .text(range == null ? "" : range)
          .number(reading.fitted())
          .number(reading.difference())
          .endRow();
    }
  }

  private static void writeTime(double time, CsvWriter out) {
    if (Double.isInfinite(time)) {
      out.text(time > 0 ? "steady" : "t0");
    } else {
      out.number(time);
    }
  }
}
