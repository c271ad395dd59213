/** The files of saved scenarios and runs; docs/formats.md describes them. */
@NullMarked
package org.epifront.internal.storage;

import org.jspecify.annotations.NullMarked;
