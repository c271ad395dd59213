/**
 * Where a scenario ends: final sizes and endemic states.
 *
 * <p>May use: support, formula, algebra, space, spec, theory.system, theory.threshold.
 */
@NullMarked
package org.epifront.internal.theory.equilibrium;

import org.jspecify.annotations.NullMarked;
