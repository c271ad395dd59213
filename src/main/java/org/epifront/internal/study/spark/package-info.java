/**
 * The only code that touches Apache Spark. It is optional, so it is loaded by name.
 *
 * <p>May use: support, spec, io, study.job, simulate.
 */
@NullMarked
package org.epifront.internal.study.spark;

import org.jspecify.annotations.NullMarked;
