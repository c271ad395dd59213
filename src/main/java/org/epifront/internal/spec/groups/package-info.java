/**
 * Groupings such as age, the names of their groups, and contacts and values by group from tables.
 *
 * <p>May use: support, formula, geo, space.
 */
@NullMarked
package org.epifront.internal.spec.groups;

import org.jspecify.annotations.NullMarked;
