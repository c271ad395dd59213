/**
 * Values by place and by time, from tables, shapes and grids.
 *
 * <p>May use: support, geo.crs, geo.shapes, geo.raster.
 */
@NullMarked
package org.epifront.internal.geo.layer;

import org.jspecify.annotations.NullMarked;
