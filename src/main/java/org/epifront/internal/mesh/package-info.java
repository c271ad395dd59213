/** Habitats made discrete: grids, graphs and roads. */
@NullMarked
package org.epifront.internal.mesh;

import org.jspecify.annotations.NullMarked;
