package org.costate.imports.table.file;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.io.FilenameUtils;
import org.costate.imports.archive.ZipArchive;
import org.costate.imports.table.report.TableFault;
import org.costate.internal.CallBudget;
import org.costate.request.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sheet to read in an XLSX file (ECMA-376). The libraries for it hold all of a workbook's
 * text on the heap, which a column of notes can fill.
 */
public final class Workbook {
  /** Each sheet is opened in the search for the table, so their number bounds that work. */
  private static final int MAX_SHEETS = 256;

  private record Sheet(String name, String path, boolean visible) {}

  /** A link from one part to another. Its kind is the last word of its type, such as "styles". */
  private record Relationship(String kind, String path) {}

  private final WorkbookParts parts;
  private final Limits limits;
  private final List<Sheet> sheets = new ArrayList<>();
  private final PackedStrings strings = new PackedStrings();
  private final NumberFormats formats = new NumberFormats();
  private boolean from1904;

  private Workbook(byte[] file, Limits limits) throws IOException {
    this.limits = limits;
    parts = new WorkbookParts(file, limits);
    String main = find(relationshipsOf(""), "officeDocument", "xl/workbook.xml");
    Map<String, Relationship> links = relationshipsOf(main);
    parts.read(main, xml -> readSheets(xml, links));
    String styles = find(links, "styles", "xl/styles.xml");
    if (parts.has(styles)) {
      parts.read(styles, formats::read);
    }
    String shared = find(links, "sharedStrings", "xl/sharedStrings.xml");
    if (parts.has(shared)) {
      parts.read(shared, this::readStrings);
    }
  }

  public static boolean isOne(byte[] file) {
    return Encodings.startsWith(file, 'P', 'K', 3, 4)
        || Encodings.startsWith(file, 0xD0, 0xCF, 0x11, 0xE0);
  }

  public static TableFile read(
      byte[] file, @Nullable String sheet, Limits limits, Consumer<String> warn) {
    if (file[0] != 'P') {
      throw new TableFault(
          TableFault.FILE,
          "The file is an old (.xls) or password-protected workbook. Save it as XLSX or CSV.");
    }
    try {
      return new Workbook(file, limits).read(sheet, warn);
    } catch (TableFault | CallBudget.Exceeded fault) {
      throw fault;
    } catch (IOException | RuntimeException e) {
      // Damage shows as any exception: a number that is none, an index that leads nowhere.
      throw new TableFault(
          TableFault.FILE,
          "The file is a zip, but not a readable XLSX workbook. Save it again as XLSX or CSV.");
    }
  }

  private Map<String, Relationship> relationshipsOf(String part) throws IOException {
    String folder = ZipArchive.folder(part);
    String list = folder + "_rels/" + ZipArchive.fileName(part) + ".rels";
    Map<String, Relationship> links = new HashMap<>();
    if (parts.has(list)) {
      parts.read(
          list,
          xml -> {
            while (xml.nextWithin(1)) {
              String target = xml.attribute("Target");
              if (!xml.attribute("TargetMode").equals("External")) {
                String path =
                    FilenameUtils.normalize(
                        target.startsWith("/") ? target.substring(1) : folder + target, true);
                links.put(
                    xml.attribute("Id"),
                    new Relationship(
                        ZipArchive.fileName(xml.attribute("Type")), String.valueOf(path)));
              }
            }
          });
    }
    return links;
  }

  private static String find(Map<String, Relationship> links, String kind, String usualPath) {
    return links.values().stream()
        .filter(link -> link.kind().equals(kind))
        .map(Relationship::path)
        .findFirst()
        .orElse(usualPath);
  }

  private void readSheets(WorkbookXml xml, Map<String, Relationship> links)
      throws XMLStreamException {
    while (xml.nextWithin(1)) {
      // Excel has an element of the same name in its extensions, deeper down.
      if (xml.name().equals("workbookPr") && xml.depth() == 2) {
        from1904 = List.of("1", "true").contains(xml.attribute("date1904"));
      } else if (xml.name().equals("sheet")) {
        if (sheets.size() == MAX_SHEETS) {
          throw CellGrid.tooLarge(MAX_SHEETS + " sheets");
        }
        Relationship link = links.get(xml.attribute("id"));
        boolean visible = List.of("", "visible").contains(xml.attribute("state"));
        sheets.add(new Sheet(xml.attribute("name"), link == null ? "" : link.path(), visible));
      }
    }
  }

  private void readStrings(WorkbookXml xml) throws XMLStreamException {
    while (xml.nextWithin(1)) {
      if (xml.name().equals("si")) {
        strings.add(xml.richText());
      }
    }
  }

  private TableFile read(@Nullable String wanted, Consumer<String> warn) throws IOException {
    Sheet sheet = wanted == null ? onlyTable() : named(wanted);
    if (wanted == null && sheets.size() > 1) {
      List<String> others = new ArrayList<>(names(sheets));
      others.remove(sheet.name());
      warn.accept(
          "The sheet %s was read, and not %s. Set \"sheet\" to read another."
              .formatted(TableFault.quote(sheet.name()), TableFault.quote(others)));
    }
    SheetReader whole = cells(sheet, Long.MAX_VALUE);
    whole.warn(warn);
    return new TableFile(whole.grid, null, null, sheet.name(), false);
  }

  private Sheet named(String wanted) {
    return sheets.stream()
        .filter(sheet -> sheet.name().strip().equalsIgnoreCase(wanted.strip()))
        .findFirst()
        .or(
            () ->
                sheets.stream()
                    .filter(s -> wanted.equals("" + (sheets.indexOf(s) + 1)))
                    .findFirst())
        .orElseThrow(
            () ->
                new TableFault(
                    "sheet",
                    "There is no sheet %s. The sheets are %s."
                        .formatted(TableFault.quote(wanted), TableFault.quote(names(sheets)))));
  }

  private Sheet onlyTable() throws IOException {
    List<Sheet> tables = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (sheets.size() > 1
          && sheet.visible()
          && DataRows.firstBlock(cells(sheet, CellGrid.SPARE_ROWS).grid) >= 0) {
        tables.add(sheet);
      }
    }
    if (tables.size() > 1) {
      throw new TableFault(
          "sheet",
          "The sheets %s each hold a table. Set \"sheet\" to the one to read."
              .formatted(TableFault.quote(names(tables))));
    }
    return tables.isEmpty() ? sheets.get(0) : tables.get(0);
  }

  private static List<String> names(List<Sheet> sheets) {
    return sheets.stream().map(Sheet::name).toList();
  }

  private SheetReader cells(Sheet sheet, long rowsWanted) throws IOException {
    var reader = new SheetReader(strings, formats, from1904, limits);
    parts.read(sheet.path(), xml -> reader.read(xml, rowsWanted));
    return reader;
  }
}
