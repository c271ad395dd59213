package org.epifront.internal.figure.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Series on shared axes. A null {@code yRange} follows the data. */
public record Curves(
    String title, String xLabel, String yLabel, List<Series> series, double @Nullable [] yRange)
    implements Drawing {}
