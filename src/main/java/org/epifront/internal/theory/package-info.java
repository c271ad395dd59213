/**
 * A scenario's theory, from its own formulas and operators.
 *
 * <p>May use: support, formula, space, spec, theory.equilibrium, theory.speed, theory.system,
 * theory.threshold, simulate, theory.branching, theory.branch, theory.leverage, theory.wave.
 */
@NullMarked
package org.epifront.internal.theory;

import org.jspecify.annotations.NullMarked;
