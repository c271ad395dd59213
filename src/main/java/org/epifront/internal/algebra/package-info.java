/** Sparse matrices, linear solves and principal eigenvalues. */
@NullMarked
package org.epifront.internal.algebra;

import org.jspecify.annotations.NullMarked;
