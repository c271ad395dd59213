/**
 * Some compartments on a mesh as one system of equations, with its Jacobian.
 *
 * <p>May use: support, formula, algebra, space, spec, simulate.
 */
@NullMarked
package org.epifront.internal.theory.system;

import org.jspecify.annotations.NullMarked;
