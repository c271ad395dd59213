/**
 * Dispersal kernels: their moments, their weights on a grid, and convolution that leaves the far
 * field alone.
 */
@NullMarked
package org.epifront.internal.kernel;

import org.jspecify.annotations.NullMarked;
