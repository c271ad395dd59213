/**
 * Reads and writes tables. It refuses to guess, and text stays text.
 *
 * <p>May use: support, geo, io.table.rows, io.text.
 */
@NullMarked
package org.epifront.internal.io.table;

import org.jspecify.annotations.NullMarked;
