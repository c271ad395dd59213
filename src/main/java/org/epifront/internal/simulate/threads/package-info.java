/**
 * Decides which runs of cells a stage computes, in what order, and on which thread; and shares out
 * whole runs among threads.
 *
 * <p>May use: formula, algebra, space, simulate.loop, support.
 */
@NullMarked
package org.epifront.internal.simulate.threads;

import org.jspecify.annotations.NullMarked;
