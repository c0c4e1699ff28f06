package org.costate.imports.table.column;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;

/**
 * A column of labels, such as subjects.
 *
 * @param labels in order of first use
 * @param positions each row's position in {@code labels}
 */
public record LabelColumn(List<String> labels, int[] positions) {
  private static final Pattern WHOLE = Pattern.compile("\\d+[.,]0+");

  /** Every row under one empty label. */
  public static LabelColumn single(int rows) {
    return new LabelColumn(List.of(""), new int[rows]);
  }

  public static LabelColumn read(
      HeadedTable table, int column, String option, ReadingContext context) {
    Map<String, Integer> seen = new HashMap<>();
    List<String> labels = new ArrayList<>();
    int[] positions = new int[table.size()];
    int firstBlank = -1;
    int written = 0;
    for (int row = 0; row < positions.length; row++) {
      String label = table.cell(row, column);
      if (label.isEmpty()) {
        firstBlank = firstBlank < 0 ? row : firstBlank;
        positions[row] = labels.size() - 1;
        continue;
      }
      written++;
      if (label.endsWith("0") && WHOLE.matcher(label).matches()) {
        label = label.replaceFirst("[.,]0+", "");
      }
      positions[row] = seen.computeIfAbsent(label, key -> labels.size());
      if (positions[row] == labels.size()) {
        labels.add(label);
      }
      if (labels.size() > context.limits().experiments()) {
        String what = "Column %s has %d labels or more";
        throw new TableFault(
            option,
            context
                .limits()
                .breach(
                    "experiments",
                    what.formatted(TableFault.quote(table.header(column)), labels.size())));
      }
    }
    // Merged cells leave each label once, at the top of its rows.
    if (firstBlank == 0 || (firstBlank > 0 && written > labels.size())) {
      throw table.fault(TableFault.FILE, firstBlank, column, "is empty. Give each row its label.");
    }
    if (firstBlank > 0) {
      context.warn(
          "Each empty cell in column %s was given the label above it."
              .formatted(TableFault.quote(table.header(column))));
    }
    return new LabelColumn(labels, positions);
  }

  public int of(int row) {
    return positions[row];
  }

  /** The rows of each label, in order. */
  public int[][] rows() {
    int[] counts = new int[labels.size()];
    for (int position : positions) {
      counts[position]++;
    }
    int[][] rows = new int[counts.length][];
    for (int label = 0; label < rows.length; label++) {
      rows[label] = new int[counts[label]];
    }
    for (int row = positions.length - 1; row >= 0; row--) {
      rows[positions[row]][--counts[positions[row]]] = row;
    }
    return rows;
  }
}
