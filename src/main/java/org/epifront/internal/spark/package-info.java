/** The only code that touches Apache Spark. It is optional, so it is loaded by name. */
@NullMarked
package org.epifront.internal.spark;

import org.jspecify.annotations.NullMarked;
