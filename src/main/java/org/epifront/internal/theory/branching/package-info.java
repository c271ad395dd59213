/**
 * The chance that a few cases start a large outbreak, from the branching process that they follow.
 *
 * <p>May use: support, formula, algebra, space, spec, simulate, theory.system, theory.threshold,
 * theory.equilibrium.
 */
@NullMarked
package org.epifront.internal.theory.branching;

import org.jspecify.annotations.NullMarked;
