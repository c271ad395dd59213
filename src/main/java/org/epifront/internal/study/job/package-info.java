/**
 * What a study computes, and the threads or cluster that compute it.
 *
 * <p>May use: support, space, spec, simulate, theory, public packages, formula.
 */
@NullMarked
package org.epifront.internal.study.job;

import org.jspecify.annotations.NullMarked;
