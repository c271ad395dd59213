package org.epifront.internal.study.job;

import java.io.Serializable;

/** What one point gave: a value per measure, NaN where it failed. The texts may be empty. */
public record PointResult(int point, double[] values, String error, String warning)
    implements Serializable {}
