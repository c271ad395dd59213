package org.epifront.internal.figure.model;

/**
 * What colour stands for. A NaN bound follows the data. A range with both signs gets a diverging
 * palette centred on 0.
 */
public record Colouring(String label, double low, double high) {}
