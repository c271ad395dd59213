/**
 * The files of saved scenarios and runs; docs/formats.md describes them.
 *
 * <p>May use: support, formula, geo, space, spec, simulate, io.map, io.text, public packages.
 */
@NullMarked
package org.epifront.internal.io.saved;

import org.jspecify.annotations.NullMarked;
