/** Sweeps, sensitivity and fitting, on one machine or on Spark. */
@NullMarked
package org.epifront.study;

import org.jspecify.annotations.NullMarked;
