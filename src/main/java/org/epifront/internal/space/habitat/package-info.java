/**
 * The kinds of habitat, one to a file. Each makes its own mesh.
 *
 * <p>May use: support, formula, algebra, geo, space.grid, space.mesh.
 */
@NullMarked
package org.epifront.internal.space.habitat;

import org.jspecify.annotations.NullMarked;
