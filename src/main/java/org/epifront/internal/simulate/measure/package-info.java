/**
 * What is read from a finished run: fronts, speeds, peaks and arrivals.
 *
 * <p>May use: support, formula, spec, space, simulate.run, simulate.time.
 */
@NullMarked
package org.epifront.internal.simulate.measure;

import org.jspecify.annotations.NullMarked;
