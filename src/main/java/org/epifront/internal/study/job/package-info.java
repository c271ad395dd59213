/**
 * What a study computes, and the threads or cluster that compute it.
 *
 * <p>May use: support, geo, spec, space, simulate, theory, public packages.
 */
@NullMarked
package org.epifront.internal.study.job;

import org.jspecify.annotations.NullMarked;
