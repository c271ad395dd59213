/**
 * Meshes of equal cells, with their masks and interpolation, and the roads that cross them.
 *
 * <p>May use: support, formula, algebra, geo, space.mesh.
 */
@NullMarked
package org.epifront.internal.space.grid;

import org.jspecify.annotations.NullMarked;
