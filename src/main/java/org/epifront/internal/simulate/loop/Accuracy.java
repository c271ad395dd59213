package org.epifront.internal.simulate.loop;

/**
 * How carefully to step.
 *
 * @param tolerance the relative error allowed in one step
 * @param growth roughly the fastest rate at which the epidemic grows; positive
 */
public record Accuracy(double tolerance, double growth) {}
