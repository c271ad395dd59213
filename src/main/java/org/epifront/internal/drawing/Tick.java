package org.epifront.internal.drawing;

/** A labelled value on an axis. */
record Tick(double value, String label) {}
