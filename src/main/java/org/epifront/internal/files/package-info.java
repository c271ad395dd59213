/** Writes files safely. */
@NullMarked
package org.epifront.internal.files;

import org.jspecify.annotations.NullMarked;
