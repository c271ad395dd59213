package org.epifront.internal.geo.raster;

/** A block of a grid's cells. Rows count from the south. */
public record Window(int column, int row, int width, int height) {
  public long size() {
    return (long) width * height;
  }

  /** The cells that both have; there may be none. */
  public Window intersection(Window other) {
    int west = Math.max(column, other.column);
    int south = Math.max(row, other.row);
    return new Window(
        west,
        south,
        Math.max(0, Math.min(column + width, other.column + other.width) - west),
        Math.max(0, Math.min(row + height, other.row + other.height) - south));
  }

  /** The least window that holds both. */
  public Window union(Window other) {
    int west = Math.min(column, other.column);
    int south = Math.min(row, other.row);
    return new Window(
        west,
        south,
        Math.max(column + width, other.column + other.width) - west,
        Math.max(row + height, other.row + other.height) - south);
  }

  /** Where a cell of the grid comes among the window's values. */
  public int index(int i, int j) {
    return (j - row) * width + i - column;
  }
}
