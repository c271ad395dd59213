/**
 * Steady states along a parameter, with their stability, folds, thresholds and Hopf points.
 *
 * <p>May use: support, formula, algebra, space, spec, theory.system, theory.threshold.
 */
@NullMarked
package org.epifront.internal.theory.branch;

import org.jspecify.annotations.NullMarked;
