/**
 * The kinds of movement, one to a file, and the fluxes that diffusion needs.
 *
 * <p>May use: support, formula, algebra, space.convolution, space.grid, space.mesh, space.operator.
 */
@NullMarked
package org.epifront.internal.space.movement;

import org.jspecify.annotations.NullMarked;
