/**
 * All that can happen to one person in a scenario, with the rates compiled, and how those change in
 * time.
 *
 * <p>May use: support, formula, geo, space, spec, simulate.time, simulate.transport.
 */
@NullMarked
package org.epifront.internal.simulate.channels;

import org.jspecify.annotations.NullMarked;
