/**
 * Runs a small scenario many times, as a fit does: it is bound and compiled once, with its free
 * parameters left open.
 *
 * <p>May use: support, formula, algebra, geo, space, spec, simulate.time.
 */
@NullMarked
package org.epifront.internal.simulate.repeat;

import org.jspecify.annotations.NullMarked;
