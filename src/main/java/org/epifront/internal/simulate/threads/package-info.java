/**
 * Decides which runs of cells a stage computes, in what order, and on which thread.
 *
 * <p>May use: formula, algebra, space, simulate.loop.
 */
@NullMarked
package org.epifront.internal.simulate.threads;

import org.jspecify.annotations.NullMarked;
