/**
 * Sweeps and sensitivity: their results, checkpoints and figures.
 *
 * <p>May use: support, algebra, spec, figure, io, study.job, public packages, simulate, formula.
 */
@NullMarked
package org.epifront.internal.study.sweep;

import org.jspecify.annotations.NullMarked;
