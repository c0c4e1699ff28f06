package org.costate.imports.table.records;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.request.MeasurementsSpec;
import org.jspecify.annotations.Nullable;

/** The columns of dose records, each under its header. */
enum RecordColumn {
  ID,
  TIME,
  DV,
  MDV,
  AMT,
  EVID,
  CMT,
  RATE,
  II,
  ADDL,
  SS,
  DVID,
  CENS,
  LIMIT,
  /** An infusion's duration, which nlmixr2 reads in place of RATE. */
  DUR;

  /** The option that gives this column another header, if there is one. */
  @Nullable String option() {
    return switch (this) {
      case ID -> "groupBy";
      case TIME -> "timeColumn";
      case DV -> "valueColumn";
      default -> null;
    };
  }

  @Nullable String statedHeader(MeasurementsSpec options) {
    return switch (this) {
      case ID -> options.groupBy();
      case TIME -> options.timeColumn();
      case DV -> options.valueColumn();
      default -> null;
    };
  }

  /** The columns with this header, in any case. One that the options ignore does not count. */
  List<Integer> among(List<String> headers, MeasurementsSpec options) {
    String wanted = key(Objects.requireNonNullElse(statedHeader(options), name()));
    if (options.ignore().stream().anyMatch(ignored -> key(ignored).equals(wanted))) {
      return List.of();
    }
    return IntStream.range(0, headers.size())
        .filter(c -> key(headers.get(c)).equals(wanted))
        .boxed()
        .toList();
  }

  /** A row of headers is often marked as a comment, so that NONMEM passes over it. */
  static String key(String header) {
    return LabelIndex.bare(
        header.startsWith("#") || header.startsWith("@") ? header.substring(1) : header);
  }
}
