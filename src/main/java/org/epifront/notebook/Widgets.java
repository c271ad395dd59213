package org.epifront.notebook;

import java.util.List;

/** A kernel that can show controls, and hear them move after their cell has ended. */
interface Widgets {
  /** The controls and the picture under them, as they stand in a notebook. */
  interface Panel {
    void show(String html);

    /** Says that the picture is out of date, or that it no longer is. */
    void setWorking(boolean working);
  }

  /** What a panel tells. */
  interface Listener {
    /** Takes a number or a formula for each control. */
    void moved(Panel panel, List<Object> values);

    /** The stop button was pressed, or the cell is run again. */
    void stop();
  }

  /**
   * Shows a panel in the running cell.
   *
   * @param still its first picture, which is also what viewers without widgets show
   * @param value what that is a picture of; if it ends the cell, it is not shown again
   */
  void open(List<Control> controls, Output still, Object value, Listener listener);
}
