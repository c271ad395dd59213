/**
 * What every folder needs: words for messages, checks of arguments, progress, safe writing of
 * files, and the facades through which public values share their content.
 *
 * <p>May use: nothing.
 */
@NullMarked
package org.epifront.internal.support;

import org.jspecify.annotations.NullMarked;
