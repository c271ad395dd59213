/**
 * Solves sparse systems, linear and not.
 *
 * <p>May use: support, algebra.
 */
@NullMarked
package org.epifront.internal.algebra.solve;

import org.jspecify.annotations.NullMarked;
