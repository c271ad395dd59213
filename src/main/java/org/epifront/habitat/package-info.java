/** Where people live: grids, regions, roads and networks. */
@NullMarked
package org.epifront.habitat;

import org.jspecify.annotations.NullMarked;
