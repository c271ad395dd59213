/**
 * The values of a grid, in memory or read piece by piece.
 *
 * <p>May use: support.
 */
@NullMarked
package org.epifront.internal.geo.raster;

import org.jspecify.annotations.NullMarked;
