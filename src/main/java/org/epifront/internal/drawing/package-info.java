/** Describes figures as data, and turns them into PNG, SVG, GIF and HTML. */
@NullMarked
package org.epifront.internal.drawing;

import org.jspecify.annotations.NullMarked;
