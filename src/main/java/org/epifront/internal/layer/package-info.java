/** Values by place and by time. */
@NullMarked
package org.epifront.internal.layer;

import org.jspecify.annotations.NullMarked;
