/**
 * Events: finding when they fire, what they change, and the record of that.
 *
 * <p>May use: support, formula, space, spec, simulate.loop, simulate.time.
 */
@NullMarked
package org.epifront.internal.simulate.events;

import org.jspecify.annotations.NullMarked;
