/**
 * Principal eigenvalues of sparse matrices and pencils.
 *
 * <p>May use: support, algebra, algebra.solve.
 */
@NullMarked
package org.epifront.internal.algebra.eigen;

import org.jspecify.annotations.NullMarked;
