/** Runs, their snapshots, and their fronts. */
@NullMarked
package org.epifront.simulation;

import org.jspecify.annotations.NullMarked;
