/**
 * Coordinate reference systems: from the coordinates of a file to degrees on WGS 84, and back.
 *
 * <p>May use: support.
 */
@NullMarked
package org.epifront.internal.geo.crs;

import org.jspecify.annotations.NullMarked;
