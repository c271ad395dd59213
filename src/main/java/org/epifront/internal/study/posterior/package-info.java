/**
 * The posterior of a fit: its sampler, its diagnostics, and forecasts from it.
 *
 * <p>May use: support, formula, algebra, space, spec, simulate, figure, study.job, study.observe,
 * study.fit.
 */
@NullMarked
package org.epifront.internal.study.posterior;

import org.jspecify.annotations.NullMarked;
