/**
 * Reads the names and descriptions of coordinate systems: EPSG codes and well-known text.
 *
 * <p>May use: support, geo.
 */
@NullMarked
package org.epifront.internal.io.crs;

import org.jspecify.annotations.NullMarked;
