/** Dispersal and coefficients made discrete, for both simulation and theory. */
@NullMarked
package org.epifront.internal.operator;

import org.jspecify.annotations.NullMarked;
