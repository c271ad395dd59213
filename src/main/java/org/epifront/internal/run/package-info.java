/** Runs a scenario: chooses the grid, keeps frames, and measures fronts and errors. */
@NullMarked
package org.epifront.internal.run;

import org.jspecify.annotations.NullMarked;
