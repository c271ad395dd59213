/**
 * Many replicates of a scenario with whole people, and their statistics.
 *
 * <p>May use: support, formula, algebra, space, spec, simulate.loop, simulate.time,
 * simulate.threads, simulate.events, simulate.chance, simulate.run, simulate.measure.
 */
@NullMarked
package org.epifront.internal.simulate.ensemble;

import org.jspecify.annotations.NullMarked;
