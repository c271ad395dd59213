/**
 * What is read from a finished run: fronts, speeds, peaks and arrivals.
 *
 * <p>May use: support, formula, space, spec, simulate.run, simulate.time, simulate.events, algebra.
 */
@NullMarked
package org.epifront.internal.simulate.measure;

import org.jspecify.annotations.NullMarked;
