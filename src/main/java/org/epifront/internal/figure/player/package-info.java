/**
 * Figures that answer the pointer, animations and sliders, as HTML; and GIF.
 *
 * <p>May use: support, geo, figure.model, figure.paint, figure.scale.
 */
@NullMarked
package org.epifront.internal.figure.player;

import org.jspecify.annotations.NullMarked;
