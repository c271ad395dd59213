/** Writes tables in which text stays text. */
@NullMarked
package org.epifront.internal.writing;

import org.jspecify.annotations.NullMarked;
