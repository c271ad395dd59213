package org.epifront.internal.figure.model;

import java.util.List;

/** Drawings in a grid, row by row. */
public record Panels(List<Drawing> panels, int columns) implements Drawing {}
