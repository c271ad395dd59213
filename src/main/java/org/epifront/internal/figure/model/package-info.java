/**
 * Figures as data. They know nothing of epidemics.
 *
 * <p>May use: support, geo.
 */
@NullMarked
package org.epifront.internal.figure.model;

import org.jspecify.annotations.NullMarked;
