/**
 * Fits parameters to observations.
 *
 * <p>May use: support, formula, algebra, space, spec, simulate, figure, study.job, study.observe.
 */
@NullMarked
package org.epifront.internal.study.fit;

import org.jspecify.annotations.NullMarked;
