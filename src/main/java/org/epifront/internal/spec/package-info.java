/** A scenario as plain data: model, habitat and values. */
@NullMarked
package org.epifront.internal.spec;

import org.jspecify.annotations.NullMarked;
