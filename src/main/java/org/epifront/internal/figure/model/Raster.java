package org.epifront.internal.figure.model;

/**
 * Equal cells between the given outer edges: {@code values[j * nx + i]}, with j upward. NaN is left
 * blank.
 */
public record Raster(double x0, double x1, double y0, double y1, int nx, int ny, double[] values) {}
