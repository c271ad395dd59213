/**
 * What a movement or a mixing gives the engine: matrices, couplings and symbols.
 *
 * <p>May use: support, formula, algebra, space.convolution, space.grid, space.mesh.
 */
@NullMarked
package org.epifront.internal.space.operator;

import org.jspecify.annotations.NullMarked;
