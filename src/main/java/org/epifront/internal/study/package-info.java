/** Evaluates a scenario at many points, and makes sense of the results. */
@NullMarked
package org.epifront.internal.study;

import org.jspecify.annotations.NullMarked;
