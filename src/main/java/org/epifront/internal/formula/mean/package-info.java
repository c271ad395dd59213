/**
 * Averages formulas over the cells in which they jump or are narrow.
 *
 * <p>May use: support, formula.
 */
@NullMarked
package org.epifront.internal.formula.mean;

import org.jspecify.annotations.NullMarked;
