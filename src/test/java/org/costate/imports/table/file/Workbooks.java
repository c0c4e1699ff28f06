package org.costate.imports.table.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.dhatim.fastexcel.Worksheet;

/** Makes XLSX files for tests. */
public final class Workbooks {
  public static final String SHEET = "xl/worksheets/sheet1.xml";

  private Workbooks() {}

  static byte[] workbook(Consumer<org.dhatim.fastexcel.Workbook> fill) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (var book = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      fill.accept(book);
    }
    return out.toByteArray();
  }

  public static byte[] plain() throws IOException {
    return workbook(book -> fill(book.newWorksheet("Data")));
  }

  /** The workbook with one part's text changed. */
  public static byte[] edited(byte[] file, String part, UnaryOperator<String> edit)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (var in = new ZipArchiveInputStream(new ByteArrayInputStream(file));
        var zip = new ZipOutputStream(out)) {
      for (ZipArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        String text = new String(in.readAllBytes(), UTF_8);
        zip.putNextEntry(new ZipEntry(entry.getName()));
        zip.write((entry.getName().equals(part) ? edit.apply(text) : text).getBytes(UTF_8));
      }
    }
    return out.toByteArray();
  }

  static void fill(Worksheet sheet) {
    sheet.value(0, 1, "A title");
    sheet.value(2, 1, "Time");
    sheet.value(2, 3, "x");
    for (int i = 0; i < 3; i++) {
      sheet.value(3 + i, 1, i);
    }
    sheet.value(3, 3, 1.234);
    sheet.value(4, 3, "2,5");
    sheet.value(5, 3, "n/a");
  }
}
