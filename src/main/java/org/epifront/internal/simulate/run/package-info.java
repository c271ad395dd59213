/**
 * Runs a scenario: chooses the grid, keeps the frames, and estimates the error.
 *
 * <p>May use: support, formula, algebra, geo, space, spec, simulate.loop, simulate.time,
 * simulate.events, simulate.threads, simulate.chance.
 */
@NullMarked
package org.epifront.internal.simulate.run;

import org.jspecify.annotations.NullMarked;
