/**
 * Compiles formulas into loops over arrays, in scalars and in vectors. It lies here, and not beside
 * the steppers, because convolutions use it too.
 *
 * <p>May use: formula.
 */
@NullMarked
package org.epifront.internal.formula.compiler;

import org.jspecify.annotations.NullMarked;
