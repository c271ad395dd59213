/**
 * The forms in which a stage applies movement: stencils, bands, scattered rows, whole maps and
 * roads.
 *
 * <p>May use: support, formula, algebra, space, spec, simulate.loop.
 */
@NullMarked
package org.epifront.internal.simulate.transport;

import org.jspecify.annotations.NullMarked;
