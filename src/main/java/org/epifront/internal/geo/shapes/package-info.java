/**
 * Shapes on the globe and in the plane: projection, mending, and the cells that they cover.
 *
 * <p>May use: support, geo.crs.
 */
@NullMarked
package org.epifront.internal.geo.shapes;

import org.jspecify.annotations.NullMarked;
