package org.epifront.internal.drawing;

import java.util.function.IntFunction;

/** A drawing per time, made on demand. Frames should fix their ranges, or the axes will jump. */
public record Film(String timeLabel, double[] times, IntFunction<Drawing> frame) {}
