/**
 * Opens a user's file, and reads its text, numbers and dates as they are written around the world.
 *
 * <p>May use: support, geo.
 */
@NullMarked
package org.epifront.internal.io.text;

import org.jspecify.annotations.NullMarked;
