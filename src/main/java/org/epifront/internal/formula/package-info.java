/**
 * Formulas as trees: parsed, differentiated, evaluated, bounded over a box and typeset.
 *
 * <p>May use: support.
 */
@NullMarked
package org.epifront.internal.formula;

import org.jspecify.annotations.NullMarked;
