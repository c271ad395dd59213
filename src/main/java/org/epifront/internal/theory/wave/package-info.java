/**
 * Travelling waves of the whole, nonlinear model: their profiles, and the true speed of a front.
 *
 * <p>May use: support, formula, algebra, space, spec, simulate, theory.speed, theory.system.
 */
@NullMarked
package org.epifront.internal.theory.wave;

import org.jspecify.annotations.NullMarked;
