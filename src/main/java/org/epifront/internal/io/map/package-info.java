/**
 * Reads shapes and grids.
 *
 * <p>May use: support, geo, io.text, io.crs.
 */
@NullMarked
package org.epifront.internal.io.map;

import org.jspecify.annotations.NullMarked;
