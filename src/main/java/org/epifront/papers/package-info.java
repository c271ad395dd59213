/** Five papers as presets. They use only the public API, as a user's own model would. */
@NullMarked
package org.epifront.papers;

import org.jspecify.annotations.NullMarked;
