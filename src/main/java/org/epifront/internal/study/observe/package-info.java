/**
 * What was observed, read from users' tables, and how a scenario predicts it.
 *
 * <p>May use: support, formula, algebra, geo, space, spec, simulate, io, study.job.
 */
@NullMarked
package org.epifront.internal.study.observe;

import org.jspecify.annotations.NullMarked;
