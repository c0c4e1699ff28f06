package org.costate.imports.table;

final class Header {
  static int firstBlock(Grid grid) {
    return grid.rows() - 1;
  }
}
