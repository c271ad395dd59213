/**
 * Growth and R0 of a linear system whose rates repeat in time.
 *
 * <p>May use: support, formula, algebra, space, spec, simulate, theory.system.
 */
@NullMarked
package org.epifront.internal.theory.season;

import org.jspecify.annotations.NullMarked;
