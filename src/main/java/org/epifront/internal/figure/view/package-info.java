/**
 * Frames and runs as tables and figures.
 *
 * <p>May use: support, formula, algebra, geo, spec, space, simulate, figure.model.
 */
@NullMarked
package org.epifront.internal.figure.view;

import org.jspecify.annotations.NullMarked;
