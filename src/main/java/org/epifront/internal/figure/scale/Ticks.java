package org.epifront.internal.figure.scale;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.epifront.internal.figure.model.PlotAxis;

/** Chooses round values to label an axis with. */
public final class Ticks {
  private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

  private Ticks() {}

  /** About {@code wanted} ticks within a closed axis; of names, as many as that at most. */
  public static List<Tick> of(PlotAxis axis, int wanted) {
    int count = Math.max(2, wanted);
    List<Tick> ticks;
    if (!axis.names().isEmpty()) {
      ticks = names(axis, count);
    } else if (axis.dates() && Math.max(-axis.low(), axis.high()) < 1e7) {
      ticks = dates(axis.low(), axis.high(), count);
    } else if (axis.log() && axis.high() / axis.low() >= 8) {
      ticks = decades(axis.low(), axis.high(), count);
    } else {
      ticks = even(axis.low(), axis.high(), count);
    }
    Scale unit = new Scale(axis, 0, 1);
    return ticks.stream()
        .filter(tick -> Math.abs(unit.at(tick.value()) - 0.5) <= 0.5 + 1e-9)
        .toList();
  }

  private static List<Tick> names(PlotAxis axis, int count) {
    List<Tick> ticks = new ArrayList<>();
    int stride = (axis.names().size() + count - 1) / count;
    for (int i = 0; i < axis.names().size(); i += stride) {
      ticks.add(new Tick(i, axis.names().get(i)));
    }
    return ticks;
  }

  private static List<Tick> even(double low, double high, int count) {
    BigDecimal step = roundStep(Math.max(Double.MIN_NORMAL, high / count - low / count));
    double size = Math.max(Math.abs(low), Math.abs(high));
    boolean plain = size < 1e6 && size >= 1e-3;
    List<Tick> ticks = new ArrayList<>();
    long last = (long) Math.ceil(high / step.doubleValue());
    for (long i = (long) Math.floor(low / step.doubleValue()); i <= last; i++) {
      BigDecimal value = step.multiply(BigDecimal.valueOf(i));
      ticks.add(new Tick(value.doubleValue(), label(value, plain)));
    }
    return ticks;
  }

  private static BigDecimal roundStep(double rough) {
    int exponent = (int) Math.floor(Math.log10(rough));
    double lead = rough / Math.pow(10, exponent);
    int digit = lead < 1.4 ? 1 : lead < 3.2 ? 2 : lead < 7 ? 5 : 10;
    return BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent);
  }

  private static List<Tick> decades(double low, double high, int count) {
    double span = Math.log10(high) - Math.log10(low);
    int stride = span <= 1.4 * count ? 1 : roundStep(span / count).intValue();
    int[] leads = span < 2 || 3 * span <= count + 1 ? new int[] {1, 2, 5} : new int[] {1};
    boolean plain = low > 2e-4 && high < 5e4;
    List<Tick> ticks = new ArrayList<>();
    int first = Math.floorDiv((int) Math.floor(Math.log10(low)), stride) * stride;
    for (int exponent = first; exponent <= Math.log10(high) + 1; exponent += stride) {
      for (int lead : leads) {
        BigDecimal value = BigDecimal.valueOf(lead).scaleByPowerOfTen(exponent);
        ticks.add(new Tick(value.doubleValue(), label(value, plain)));
      }
    }
    return ticks;
  }

  private static String label(BigDecimal exact, boolean plain) {
    BigDecimal value = exact.stripTrailingZeros();
    int exponent = value.precision() - value.scale() - 1;
    if (plain || exponent == 0) {
      return value.toPlainString().replace('-', '−');
    }
    String lead = value.movePointLeft(exponent).stripTrailingZeros().toPlainString();
    StringBuilder text =
        new StringBuilder(lead.equals("1") ? "10" : lead.replace('-', '−') + "×10");
    Integer.toString(exponent)
        .chars()
        .forEach(c -> text.append(c == '-' ? '⁻' : SUPERSCRIPTS.charAt(c - '0')));
    return text.toString();
  }

  private static List<Tick> dates(double low, double high, int count) {
    double days = (high - low) / count;
    List<Tick> ticks = new ArrayList<>();
    // Within two months, the months would leave a narrow axis with one tick.
    if (days <= 14 || high - low < 62) {
      double step =
          firstAtLeast(
                  days * 1440, 1, 5, 15, 60, 180, 360, 720, 1440, 2880, 5760, 10080, 20160, 40320)
              / 1440.0;
      for (long i = (long) Math.floor(low / step); i * step <= high; i++) {
        ticks.add(new Tick(i * step, date(i * step, step < 1 ? "d MMM HH:mm" : "d MMM uuuu")));
      }
      return ticks;
    }
    int months =
        days > 365
            ? 12 * roundStep(days / 365).intValue()
            : firstAtLeast(days / 31, 1, 2, 3, 6, 12);
    int years = Math.max(1, months / 12);
    int firstYear =
        Math.floorDiv(LocalDate.ofEpochDay((long) Math.floor(low)).getYear(), years) * years;
    for (LocalDate day = LocalDate.of(firstYear, 1, 1);
        day.toEpochDay() <= high;
        day = day.plusMonths(months)) {
      double value = (double) day.toEpochDay();
      ticks.add(new Tick(value, date(value, months < 12 ? "MMM uuuu" : "uuuu")));
    }
    return ticks;
  }

  private static int firstAtLeast(double least, int... steps) {
    return Arrays.stream(steps)
        .filter(step -> step >= least)
        .findFirst()
        .orElse(steps[steps.length - 1]);
  }

  public static String date(double days, String pattern) {
    return LocalDateTime.ofEpochSecond(Math.round(days * 86_400), 0, ZoneOffset.UTC)
        .format(DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH));
  }
}
