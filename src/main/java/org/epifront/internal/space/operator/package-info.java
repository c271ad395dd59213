/**
 * Movement and coefficients made discrete.
 *
 * <p>May use: support, formula, algebra, geo, spec, space.convolution, space.mesh.
 */
@NullMarked
package org.epifront.internal.space.operator;

import org.jspecify.annotations.NullMarked;
