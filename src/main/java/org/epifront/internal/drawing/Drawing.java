package org.epifront.internal.drawing;

/** A figure as data. Nothing is painted until it is shown or saved; arrays are never changed. */
public interface Drawing {}
