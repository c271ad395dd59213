/**
 * The disease-free state, and the growth rate and R0 of an infection that enters it.
 *
 * <p>May use: support, formula, algebra, space, spec, theory.system, simulate, theory.season.
 */
@NullMarked
package org.epifront.internal.theory.threshold;

import org.jspecify.annotations.NullMarked;
