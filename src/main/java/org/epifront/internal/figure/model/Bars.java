package org.epifront.internal.figure.model;

import java.util.List;

/** A group of bars per name. Each series has a y, and perhaps an error, per name; x is unused. */
public record Bars(String title, String valueLabel, List<String> names, List<Series> series)
    implements Drawing {}
