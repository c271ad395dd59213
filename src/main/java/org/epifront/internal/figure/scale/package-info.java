/**
 * Takes values to positions and colours: ranges, ticks, palettes and contours.
 *
 * <p>May use: support, figure.model.
 */
@NullMarked
package org.epifront.internal.figure.scale;

import org.jspecify.annotations.NullMarked;
