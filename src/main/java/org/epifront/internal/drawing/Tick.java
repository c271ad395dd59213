package org.epifront.internal.drawing;

/** A labelled value on an axis. */
public record Tick(double value, String label) {}
