/** Figures and animations of tables. Start from {@link org.epifront.plot.Charts}. */
@NullMarked
package org.epifront.plot;

import org.jspecify.annotations.NullMarked;
