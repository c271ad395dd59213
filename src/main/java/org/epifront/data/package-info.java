/** Users' files as tables, shapes, layers and schedules. */
@NullMarked
package org.epifront.data;

import org.jspecify.annotations.NullMarked;
