/**
 * Habitats made discrete: grids, graphs and roads.
 *
 * <p>May use: support, formula, geo, spec.
 */
@NullMarked
package org.epifront.internal.space.mesh;

import org.jspecify.annotations.NullMarked;
