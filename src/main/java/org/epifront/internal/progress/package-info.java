/** Reports how far long work has come, and notices a request to stop. */
@NullMarked
package org.epifront.internal.progress;

import org.jspecify.annotations.NullMarked;
