/**
 * A scenario as plain data, and the same with its names checked and its parameters put in.
 *
 * <p>May use: support, formula, algebra, geo, space, spec.groups.
 */
@NullMarked
package org.epifront.internal.spec;

import org.jspecify.annotations.NullMarked;
