package org.epifront.internal.spec.groups;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.epifront.internal.formula.Parser;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * How many of group b one person of group a meets per time, at {@code values[a][b]}.
 *
 * @param labels of the rows and the columns alike; empty if they go by the order of the groups
 */
public record ContactMatrix(String grouping, List<String> labels, double[][] values) {
  /** Surveys leave total contacts some 10% from mutual, so less than this says nothing. */
  private static final double SURVEY_NOISE = 0.03;

  /** Checks and copies what a user gave. */
  public static ContactMatrix of(String grouping, List<String> labels, double[][] given) {
    Parser.checkName(grouping, "grouping");
    Require.that(given.length > 0, "The contact matrix has no rows. Give one for each group.");
    ContactMatrix matrix =
        new ContactMatrix(
            grouping,
            List.copyOf(labels),
            Require.all(given, "row of contacts").stream()
                .map(double[]::clone)
                .toArray(double[][]::new));
    for (int a = 0; a < given.length; a++) {
      if (given[a].length != given.length) {
        throw Words.refusal(
            "A contact matrix is square, but this one has %s rows, and row %s has %s entries. Give"
                + " a row and a column for each group.",
            given.length, a + 1, given[a].length);
      }
      for (int b = 0; b < given.length; b++) {
        double value = given[a][b];
        if (!(value >= 0) || Double.isInfinite(value)) {
          throw Words.refusal(
              "The contacts in row %s and column %s are %s. Give a finite number of 0 or more.",
              matrix.label(a),
              matrix.label(b),
              value < 0
                  ? "negative (" + Words.number(value) + ")"
                  : Double.isNaN(value) ? "missing" : "infinite");
        }
      }
    }
    return matrix;
  }

  public int size() {
    return values.length;
  }

  /** Names a row or a column: by its label, or else by its number. */
  public String label(int index) {
    return labels.isEmpty() ? String.valueOf(index + 1) : labels.get(index);
  }

  public ContactMatrix transposed() {
    return new ContactMatrix(grouping, labels, filled((a, b) -> values[b][a]));
  }

  /** Makes total contacts mutual, by the mean of what each side reports. */
  public ContactMatrix reciprocal(double[] sizes) {
    if (sizes.length != size()
        || !Arrays.stream(sizes).allMatch(n -> n > 0 && Double.isFinite(n))) {
      throw Words.refusal(
          "reciprocal needs a positive size for each of the matrix's %s groups, not %s.",
          size(), Words.list(Arrays.stream(sizes).mapToObj(Words::number).toList()));
    }
    return new ContactMatrix(
        grouping,
        labels,
        filled((a, b) -> (values[a][b] + sizes[b] / sizes[a] * values[b][a]) / 2));
  }

  /** Gives the entries in the order of a model's groups. */
  public double[][] inOrderOf(Grouping groups) {
    int[] rowOf = new int[groups.size()];
    Arrays.setAll(rowOf, group -> labels.isEmpty() ? group : -1);
    // A wrong size is the likelier cause of an unknown label, so it is named first.
    if (size() != groups.size()) {
      throw Words.refusal(
          "The contact matrix has %s rows and columns%s, but %s has %s groups (%s). Give a row and"
              + " a column for each group.",
          size(),
          labels.isEmpty() ? "" : " (" + Words.list(labels) + ")",
          grouping,
          groups.size(),
          Words.list(groups.groups()));
    }
    for (int row = 0; row < labels.size(); row++) {
      int group = groups.labelled(labels.get(row), "The contact matrix");
      if (rowOf[group] >= 0) {
        throw Words.refusal(
            "The contact matrix's labels %s and %s both stand for the group %s. Give each group"
                + " once.",
            Words.quote(labels.get(rowOf[group])),
            Words.quote(labels.get(row)),
            groups.groups().get(group));
      }
      rowOf[group] = row;
    }
    return filled((a, b) -> values[rowOf[a]][rowOf[b]]);
  }

  /**
   * Whether total contacts among groups of these sizes are far nearer to mutual the other way
   * round.
   */
  public boolean looksTransposed(Grouping groups, double[] sizes) {
    double asGiven = imbalance(inOrderOf(groups), sizes);
    return asGiven > SURVEY_NOISE && imbalance(transposed().inOrderOf(groups), sizes) < asGiven / 2;
  }

  private static double imbalance(double[][] contacts, double[] sizes) {
    double gaps = 0;
    double all = 0;
    for (int a = 0; a < sizes.length; a++) {
      for (int b = 0; b < a; b++) {
        if (sizes[a] > 0 && sizes[b] > 0) {
          gaps += Math.abs(sizes[a] * contacts[a][b] - sizes[b] * contacts[b][a]);
          all += sizes[a] * contacts[a][b] + sizes[b] * contacts[b][a];
        }
      }
    }
    return gaps / all;
  }

  private double[][] filled(ToDoubleBiFunction<Integer, Integer> entry) {
    double[][] all = new double[size()][size()];
    for (int a = 0; a < all.length; a++) {
      for (int b = 0; b < all.length; b++) {
        all[a][b] = entry.applyAsDouble(a, b);
      }
    }
    return all;
  }
}
