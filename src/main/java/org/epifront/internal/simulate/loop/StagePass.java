package org.epifront.internal.simulate.loop;

/**
 * One piece of a stage, over one run of cells while they are in cache. A model needs just one loop
 * of its own, which the JIT soon has ready; the other passes serve every model and method. Calling
 * them all from one place also keeps the JIT from compiling each again inside every caller.
 */
public interface StagePass {
  /** Takes the calling thread's work space, by compartment. */
  void over(int run, int from, int to, Stage stage, double[][] work);
}
