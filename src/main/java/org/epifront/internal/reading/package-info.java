/** Reads tables, maps and grids as people save them, and refuses to guess. */
@NullMarked
package org.epifront.internal.reading;

import org.jspecify.annotations.NullMarked;
