/**
 * Finds the table in a file: its separator, titles, header, comments and footer.
 *
 * <p>May use: support, io.text.
 */
@NullMarked
package org.epifront.internal.io.table.rows;

import org.jspecify.annotations.NullMarked;
