package org.epifront.internal.space.mesh;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Named places and directed, weighted edges; coordinates are only for drawing. */
public record Network(
    List<String> places,
    int[] from,
    int[] to,
    double[] weights,
    double @Nullable [] x,
    double @Nullable [] y) {}
