package org.costate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.costate.imports.table.Tables;
import org.costate.request.Limits;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Times the table reader on a tenth of the rows and on all of them (by default a million). */
public final class TableSpeed {
  private static final Random RANDOM = new Random(1);
  private static final LocalDateTime START = LocalDateTime.of(2024, 1, 1, 0, 0);

  private TableSpeed() {}

  public static void main(String[] args) throws IOException {
    int most = args.length > 0 ? Integer.parseInt(args[0]) : 1_000_000;
    System.out.printf("Heap: %d MiB%n", Runtime.getRuntime().maxMemory() >> 20);
    for (int rows : new int[] {most / 10, most}) {
      time("CSV", rows, text("t,x,y", rows, i -> i + "," + value() + "," + value()), Map.of());
      time(
          "timestamps",
          rows,
          text("time,x", rows, i -> START.plusSeconds(i) + "," + value()),
          Map.of());
      time(
          "long, grouped",
          rows,
          text(
              "id,t,name,value",
              rows,
              i -> i % 1000 + "," + i / 2000 + ",x" + i / 1000 % 2 + "," + value()),
          Map.of("groupBy", List.of("id")));
      time("XLSX", rows, workbook(rows), Map.of());
    }
  }

  private static void time(String form, int rows, byte[] file, Map<String, List<String>> options) {
    long start = System.nanoTime();
    Object read = Tables.read(file, options, Limits.DEFAULT).reading().get("rows");
    System.out.printf(
        "%-14s %s of %d rows, %d MB: %.2f s%n",
        form, read, rows, file.length / 1_000_000, (System.nanoTime() - start) / 1e9);
  }

  private static double value() {
    return RANDOM.nextInt(1_000_000) / 1e4;
  }

  private static byte[] text(String header, int rows, IntFunction<String> row) {
    StringBuilder text = new StringBuilder(header);
    for (int i = 0; i < rows; i++) {
      text.append('\n').append(row.apply(i));
    }
    return text.toString().getBytes(UTF_8);
  }

  private static byte[] workbook(int rows) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "Costate", "1.0")) {
      Worksheet sheet = book.newWorksheet("Data");
      sheet.value(0, 0, "t");
      sheet.value(0, 1, "x");
      sheet.value(0, 2, "y");
      for (int i = 1; i <= rows; i++) {
        sheet.value(i, 0, i);
        sheet.value(i, 1, value());
        sheet.value(i, 2, value());
        if (i % 10_000 == 0) {
          sheet.flush();
        }
      }
    }
    return out.toByteArray();
  }
}
