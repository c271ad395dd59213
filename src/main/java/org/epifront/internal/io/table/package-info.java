/**
 * Reads and writes tables. It refuses to guess, and text stays text.
 *
 * <p>May use: support, io.table.rows, io.text.
 */
@NullMarked
package org.epifront.internal.io.table;

import org.jspecify.annotations.NullMarked;
