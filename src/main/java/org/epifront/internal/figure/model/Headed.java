package org.epifront.internal.figure.model;

/** A drawing under a line of text. */
public record Headed(String heading, Drawing body) implements Drawing {}
