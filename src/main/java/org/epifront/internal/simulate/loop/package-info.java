/**
 * One stage of a step, as passes over a run of cells: the flows, the movement, the sums and the
 * error.
 *
 * <p>May use: formula, algebra, space, spec, support.
 */
@NullMarked
package org.epifront.internal.simulate.loop;

import org.jspecify.annotations.NullMarked;
