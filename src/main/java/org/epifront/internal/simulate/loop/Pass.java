package org.epifront.internal.simulate.loop;

/** One piece of a stage, over one run of cells; the work space is by compartment. */
interface Pass {
  void over(int from, int to, Stage stage, double[][] work);
}
