/**
 * Vectors, sparse matrices, and matrices known only by their action.
 *
 * <p>May use: nothing.
 */
@NullMarked
package org.epifront.internal.algebra;

import org.jspecify.annotations.NullMarked;
