/**
 * How R0 answers to a parameter's value at each place and in each group.
 *
 * <p>May use: support, formula, algebra, space, spec, theory.system, theory.threshold,
 * theory.season.
 */
@NullMarked
package org.epifront.internal.theory.leverage;

import org.jspecify.annotations.NullMarked;
