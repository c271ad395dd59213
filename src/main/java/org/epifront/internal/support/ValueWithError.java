package org.epifront.internal.support;

/** A value, and a bound that should cover its error. */
public record ValueWithError(double value, double error) {}
