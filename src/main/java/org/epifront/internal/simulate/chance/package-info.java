/**
 * A scenario as a random process of whole people: exact events where they are few, and leaps where
 * they are many.
 *
 * <p>May use: support, formula, space, spec, simulate.loop, simulate.time, simulate.channels.
 */
@NullMarked
package org.epifront.internal.simulate.chance;

import org.jspecify.annotations.NullMarked;
