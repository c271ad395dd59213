/**
 * Advances a state in time: the methods, the length of steps, and switches in the rates.
 *
 * <p>May use: support, formula, algebra, geo, space, spec, simulate.loop, simulate.threads,
 * simulate.transport.
 */
@NullMarked
package org.epifront.internal.simulate.time;

import org.jspecify.annotations.NullMarked;
