/** Rich output and progress bars in the Jupyter kernels JJava and IJava. */
@NullMarked
package org.epifront.notebook;

import org.jspecify.annotations.NullMarked;
