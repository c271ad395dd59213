/**
 * A scenario on one mesh, which is where both simulation and theory begin.
 *
 * <p>May use: support, formula, algebra, geo, space, spec, spec.groups.
 */
@NullMarked
package org.epifront.internal.spec.discrete;

import org.jspecify.annotations.NullMarked;
