/** Thresholds, speeds, final states and waves, from a scenario's own formulas and operators. */
@NullMarked
package org.epifront.internal.analysis;

import org.jspecify.annotations.NullMarked;
