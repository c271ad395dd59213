/** Frames and runs as tables and drawings. */
@NullMarked
package org.epifront.internal.view;

import org.jspecify.annotations.NullMarked;
