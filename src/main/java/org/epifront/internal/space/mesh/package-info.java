/**
 * What every habitat and mesh has in common, and formulas sampled on a mesh.
 *
 * <p>May use: support, formula, algebra, geo.
 */
@NullMarked
package org.epifront.internal.space.mesh;

import org.jspecify.annotations.NullMarked;
