/** Lets public classes share their content and their look without public methods. */
@NullMarked
package org.epifront.internal.facade;

import org.jspecify.annotations.NullMarked;
