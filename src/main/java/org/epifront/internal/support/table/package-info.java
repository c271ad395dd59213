/**
 * Takes columns, names, numbers and totals out of Tablesaw's tables.
 *
 * <p>May use: support.
 */
@NullMarked
package org.epifront.internal.support.table;

import org.jspecify.annotations.NullMarked;
