package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Sums the compartments of a large model into as many curves as a reader can tell apart. */
public final class Families {
  private static final int MOST_ALONE = 12;
  private static final int MOST_CURVES = 7;

  /** I12 and I_old both have the stem I. */
  private static final Pattern SUFFIX = Pattern.compile("(?<=.)[_\\d].*");

  private Families() {}

  /**
   * Gives each curve's label and compartments. Those that share a stem, as I1 to I50 do, are
   * summed. If too many remain, so are all but the largest.
   */
  public static Map<String, List<String>> of(
      List<String> names, ToDoubleFunction<List<String>> size) {
    Map<String, List<String>> byStem = new LinkedHashMap<>();
    for (String name : names) {
      String stem = names.size() <= MOST_ALONE ? name : SUFFIX.matcher(name).replaceFirst("");
      byStem.computeIfAbsent(stem, unused -> new ArrayList<>()).add(name);
    }
    Set<String> kept = byStem.keySet();
    if (byStem.size() > MOST_ALONE) {
      Map<String, Double> sizes = new HashMap<>();
      byStem.forEach((stem, members) -> sizes.put(stem, size.applyAsDouble(members)));
      kept =
          byStem.keySet().stream()
              .sorted(Comparator.comparingDouble(stem -> -sizes.getOrDefault(stem, 0.0)))
              .limit(MOST_CURVES - 1)
              .collect(Collectors.toSet());
    }
    Map<String, List<String>> curves = new LinkedHashMap<>();
    List<String> others = new ArrayList<>();
    for (Map.Entry<String, List<String>> family : byStem.entrySet()) {
      List<String> members = family.getValue();
      if (!kept.contains(family.getKey())) {
        others.addAll(members);
      } else if (members.size() == 1) {
        curves.put(members.get(0), members);
      } else {
        curves.put(family.getKey() + " (sum of " + members.size() + ")", members);
      }
    }
    if (!others.isEmpty()) {
      curves.put("others (sum of " + others.size() + ")", others);
    }
    return curves;
  }

  static double[] sum(List<String> names, Function<String, double[]> values) {
    double[] sum = values.apply(names.get(0)).clone();
    for (String name : names.subList(1, names.size())) {
      double[] more = values.apply(name);
      Arrays.setAll(sum, k -> sum[k] + more[k]);
    }
    return sum;
  }

  static double highest(double[] values) {
    return Arrays.stream(values).max().orElse(0);
  }
}
