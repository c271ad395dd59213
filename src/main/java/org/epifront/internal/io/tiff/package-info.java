/**
 * Reads GeoTIFF, a window at a time.
 *
 * <p>May use: support, geo, io.text, io.crs, io.map.
 */
@NullMarked
package org.epifront.internal.io.tiff;

import org.jspecify.annotations.NullMarked;
