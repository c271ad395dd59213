/** What can be known of a scenario without simulating it. */
@NullMarked
package org.epifront.theory;

import org.jspecify.annotations.NullMarked;
