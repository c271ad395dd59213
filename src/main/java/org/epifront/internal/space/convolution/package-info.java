/**
 * Dispersal kernels: their moments, their weights on a grid, and convolution that leaves the far
 * field alone.
 *
 * <p>May use: support, formula, space.grid, space.mesh.
 */
@NullMarked
package org.epifront.internal.space.convolution;

import org.jspecify.annotations.NullMarked;
