package org.epifront.internal.figure.model;

/** A figure as data. Nothing is painted until it is shown or saved; arrays are never changed. */
public interface Drawing {}
