package org.epifront.internal.study.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Map;
import org.epifront.internal.io.saved.ScenarioFile;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.Sampling;

/** A digest of a job. Numbers enter as bits, since JDKs print some of them differently. */
final class Fingerprint {
  private final MessageDigest digest;

  private Fingerprint() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JDK has SHA-256.", e);
    }
  }

  static String of(Job job) {
    Fingerprint print = new Fingerprint();
    job.scenarios().forEach(scenario -> print.add(ScenarioFile.essentials(scenario)));
    for (Design.Axis axis : job.design().axes()) {
      print.add(axis.names() + " × " + axis.size());
      for (double[] values : axis.values()) {
        for (double value : values) {
          print.add(value);
        }
      }
    }
    for (MeasureSpec measure : job.measures()) {
      print.add(measure.kind().name());
      print.add(measure.kind() == MeasureSpec.Kind.OWN ? measure.name() : measure.compartment());
      print.add(measure.argument());
      MeasureSpec.Bracket bracket = measure.bracket();
      if (bracket != null) {
        print.add(bracket.parameter());
        print.add(bracket.low());
        print.add(bracket.high());
      }
      Sampling sampling = measure.sampling();
      if (sampling != null) {
        print.add(sampling.replicates() + " " + sampling.seed() + " " + sampling.exact());
        print.add(sampling.until());
        print.add(sampling.tolerance());
      }
    }
    return HexFormat.of().formatHex(print.digest.digest());
  }

  private void add(JsonNode node) {
    if (node.isObject()) {
      add("{" + node.size());
      node.properties().stream()
          .sorted(Comparator.comparing(Map.Entry::getKey))
          .forEach(
              member -> {
                add(member.getKey());
                add(member.getValue());
              });
    } else if (node.isArray()) {
      add("[" + node.size());
      node.forEach(this::add);
    } else if (node.isNumber()) {
      add(node.doubleValue());
    } else {
      add(node.asText());
    }
  }

  private void add(String text) {
    digest.update((text.length() + ":" + text).getBytes(StandardCharsets.UTF_8));
  }

  private void add(double value) {
    digest.update(ByteBuffer.allocate(Long.BYTES).putLong(Double.doubleToLongBits(value)).flip());
  }
}
