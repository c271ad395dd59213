package org.epifront.internal.simulate.events;

/**
 * An event that has happened.
 *
 * @param trigger its place among the scenario's events
 * @param totals those that its new values took from the state
 * @param shortfall how many more it would have moved, had they been there
 */
public record Firing(double time, int trigger, double[] totals, double shortfall) {}
