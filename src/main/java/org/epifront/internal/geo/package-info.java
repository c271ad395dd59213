/** Shapes, their projection to kilometres, and the cells that they cover. */
@NullMarked
package org.epifront.internal.geo;

import org.jspecify.annotations.NullMarked;
