/**
 * Values by place and by time, from tables, shapes and grids.
 *
 * <p>May use: support, geo.shapes.
 */
@NullMarked
package org.epifront.internal.geo.layer;

import org.jspecify.annotations.NullMarked;
