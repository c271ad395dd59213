/**
 * Speeds and shapes of fronts: in uniform and periodic media, and beside a road.
 *
 * <p>May use: support, formula, algebra, space, spec, theory.system, theory.threshold,
 * theory.season.
 */
@NullMarked
package org.epifront.internal.theory.speed;

import org.jspecify.annotations.NullMarked;
