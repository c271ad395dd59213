package org.epifront.internal.geo.shapes;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.locationtech.jts.geom.Geometry;

/**
 * A geometry whose parts are each valid, and its properties: each a String, Long, Double or
 * Boolean.
 */
public record Feature(Geometry geometry, Map<String, Object> properties) {
  public Feature {
    properties = Collections.unmodifiableMap(new LinkedHashMap<>(properties));
  }
}
