package org.epifront.internal.support.table;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Finds places by name. A name that is not there as written finds the one place, if there is just
 * one, that differs only in leading zeros, capitals, accents or spacing.
 */
public final class NameIndex {
  static final int ABSENT = -1;
  public static final int SEVERAL = -2;

  private static final Pattern CODE = Pattern.compile("0*([0-9]+?)(\\.0)?");
  private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f]");
  private static final Pattern SPACES = Pattern.compile("\\s+");

  private final List<String> names;
  private final Map<String, Integer> exact = new HashMap<>();

  /** Built on the first miss, since most look-ups are exact. */
  private volatile @Nullable Map<String, Integer> loose;

  private NameIndex(List<String> names) {
    this.names = List.copyOf(names);
    for (int k = 0; k < this.names.size(); k++) {
      exact.merge(this.names.get(k), k, (first, second) -> SEVERAL);
    }
  }

  public static NameIndex of(List<String> names) {
    return new NameIndex(names);
  }

  public List<String> names() {
    return names;
  }

  public int indexOf(String name) {
    return indexOf(name, "place");
  }

  /** For names of another kind than places. */
  public int indexOf(String name, String kind) {
    if (name == null) {
      throw new IllegalArgumentException("The name of a " + kind + " is null.");
    }
    int index = find(name);
    if (index == SEVERAL) {
      throw new IllegalArgumentException(ambiguity(name));
    }
    if (index == ABSENT) {
      throw Words.unknown(kind, name, names);
    }
    return index;
  }

  /** The name as it is written here. */
  public String spelling(String name, String kind) {
    return names.get(indexOf(name, kind));
  }

  /** Tells whether a place has exactly this name. */
  public boolean has(String name) {
    return exact.containsKey(name);
  }

  /** An index, {@link #ABSENT} or {@link #SEVERAL}. */
  public int find(String name) {
    Integer index = exact.get(name);
    if (index != null) {
      return index;
    }
    Map<String, Integer> byKey = loose;
    if (byKey == null) {
      byKey = new HashMap<>();
      for (int k = 0; k < names.size(); k++) {
        byKey.merge(key(names.get(k)), k, (first, second) -> SEVERAL);
      }
      loose = byKey;
    }
    return byKey.getOrDefault(key(name), ABSENT);
  }

  public String ambiguity(String name) {
    String key = key(name);
    String alike = Words.list(names.stream().filter(other -> key(other).equals(key)).toList());
    return "The name %s could be any of %s. Give each a name of its own, and write it exactly."
        .formatted(Words.quote(name), alike);
  }

  public static String key(String name) {
    String plain = ACCENTS.matcher(Normalizer.normalize(name, Normalizer.Form.NFKD)).replaceAll("");
    plain = SPACES.matcher(plain.strip()).replaceAll(" ").replace('\u2019', '\'');
    var code = CODE.matcher(plain);
    return plain.length() < 40 && code.matches() ? code.group(1) : plain.toLowerCase(Locale.ROOT);
  }

  /** R's make.names turns the columns 0-4 and New York into X0.4 and New.York, but not the rows. */
  public static String asInR(String name) {
    return (Character.isLetter(name.charAt(0)) ? "" : "X")
        + name.replaceAll("[^\\p{L}\\p{N}_.]", ".");
  }
}
