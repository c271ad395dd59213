/** Advances a state in time. */
@NullMarked
package org.epifront.internal.stepper;

import org.jspecify.annotations.NullMarked;
