package org.costate.imports.table.column;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.costate.imports.table.cell.Bound;
import org.costate.imports.table.cell.LimitWord;
import org.costate.imports.table.cell.WrittenNumber;
import org.jspecify.annotations.Nullable;

/** A column's numbers as they were written, with what else its cells say. */
final class ColumnCells {
  /**
   * What a cell says beside its number.
   *
   * @param deviation NaN if there is none
   * @param word the word that stands in place of a number
   */
  record Extra(String unit, double deviation, @Nullable Bound bound, @Nullable LimitWord word) {
    static final Extra NONE = new Extra("", Double.NaN, null, null);
  }

  private final int column;
  private final double[] numbers;

  /** Stays null for a column of plain numbers, which so takes no more memory than they do. */
  private @Nullable Extra @Nullable [] extras;

  /** The cells that have only a unit share their record. */
  private final Map<String, Extra> byUnit = new HashMap<>();

  ColumnCells(int column, double[] numbers) {
    this.column = column;
    this.numbers = numbers;
  }

  int column() {
    return column;
  }

  /** NaN for a gap or a word. */
  double[] numbers() {
    return numbers;
  }

  boolean isPlain() {
    return extras == null;
  }

  Extra extra(int row) {
    return extras == null ? Extra.NONE : Objects.requireNonNullElse(extras[row], Extra.NONE);
  }

  void set(int row, WrittenNumber quantity, boolean comma) {
    numbers[row] = quantity.value().read(comma);
    Extra unit =
        byUnit.computeIfAbsent(quantity.unit(), text -> new Extra(text, Double.NaN, null, null));
    WrittenNumber.Term deviation = quantity.deviation();
    put(
        row,
        deviation == null && quantity.bound() == null
            ? unit
            : new Extra(
                unit.unit(),
                deviation == null ? Double.NaN : deviation.read(comma),
                quantity.bound(),
                null));
  }

  void set(int row, LimitWord word) {
    numbers[row] = Double.NaN;
    put(row, new Extra("", Double.NaN, word.bound(), word));
  }

  private void put(int row, Extra extra) {
    if (extras == null) {
      extras = new Extra[numbers.length];
    }
    extras[row] = extra;
  }
}
