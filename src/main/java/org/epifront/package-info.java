/** The front door: {@link org.epifront.Scenario} ties a model to a habitat. */
@NullMarked
package org.epifront;

import org.jspecify.annotations.NullMarked;
