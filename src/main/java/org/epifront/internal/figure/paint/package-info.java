/**
 * Paints a figure as PNG or SVG.
 *
 * <p>May use: support, figure.model, figure.scale.
 */
@NullMarked
package org.epifront.internal.figure.paint;

import org.jspecify.annotations.NullMarked;
