/**
 * The forms in which a stage applies movement: stencils, bands, scattered rows, whole maps and
 * roads.
 *
 * <p>May use: support, formula, algebra, spec, space, simulate.loop.
 */
@NullMarked
package org.epifront.internal.simulate.transport;

import org.jspecify.annotations.NullMarked;
