/** Formulas as trees: parsing, differentiation, evaluation, bounds and typesetting. */
@NullMarked
package org.epifront.internal.formula;

import org.jspecify.annotations.NullMarked;
