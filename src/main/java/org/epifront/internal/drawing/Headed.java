package org.epifront.internal.drawing;

/** A drawing under a line of text. */
public record Headed(String heading, Drawing body) implements Drawing {}
