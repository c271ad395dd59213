/**
 * Figures as whole XChart charts, for users to restyle.
 *
 * <p>May use: support, figure.model, figure.paint, figure.scale.
 */
@NullMarked
package org.epifront.internal.figure.xchart;

import org.jspecify.annotations.NullMarked;
