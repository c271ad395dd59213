package org.epifront.internal.figure.scale;

/** A labelled value on an axis. */
public record Tick(double value, String label) {}
