/**
 * Frames and runs as tables and figures.
 *
 * <p>May use: support, algebra, geo, space, spec, simulate, figure.model, formula, figure.scale,
 * theory.
 */
@NullMarked
package org.epifront.internal.figure.view;

import org.jspecify.annotations.NullMarked;
