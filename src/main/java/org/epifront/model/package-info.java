/** What happens to people: compartments, flows and dispersal. */
@NullMarked
package org.epifront.model;

import org.jspecify.annotations.NullMarked;
