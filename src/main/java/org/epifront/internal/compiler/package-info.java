/** Compiles a compartment's rates, stencil and stage update into one loop. */
@NullMarked
package org.epifront.internal.compiler;

import org.jspecify.annotations.NullMarked;
