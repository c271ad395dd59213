/** Words and numbers for messages. */
@NullMarked
package org.epifront.internal.text;

import org.jspecify.annotations.NullMarked;
