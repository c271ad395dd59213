package org.epifront.internal.figure.model;

import java.util.List;

/** Marks with a colour bar. Equal scales are given up when the map would be a sliver. */
public record MapDrawing(
    String title,
    String xLabel,
    String yLabel,
    boolean equalScales,
    Colouring colouring,
    List<Mark> marks)
    implements Drawing {}
