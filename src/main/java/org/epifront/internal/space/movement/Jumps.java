package org.epifront.internal.space.movement;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Columns;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.Hops;
import org.epifront.internal.space.operator.KernelMixing;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.support.Words;

/** Jumps drawn from a kernel, at the rate of their origin. */
public record Jumps(Formula rate, KernelMixing mixing) implements Movement {
  @Override
  public void check(HabitatSpec habitat, String compartment) {
    mixing.check(habitat);
  }

  @Override
  public Optional<Coupling> coupling(Sampler sampler) {
    return Optional.of(new Operator(sampler));
  }

  @Override
  public Symbol symbol(Medium medium) {
    return mixing.symbol(medium).times(medium.nonNegative(rate, 0, inWords()));
  }

  @Override
  public Movement with(UnaryOperator<Formula> rewrite) {
    return new Jumps(rewrite.apply(rate), mixing.with(rewrite));
  }

  private String inWords() {
    return "The rate of jumps " + Words.quote(rate.text());
  }

  @Override
  public String latex(String compartment) {
    if (rate.expr().names().isEmpty()) {
      return Notation.latexTimes(
          rate.expr(), "(" + mixing.latex(compartment) + " - " + compartment + ")");
    }
    // A name may vary from place to place, and it is the origin's rate that counts.
    String leaving = Notation.latexTimes(rate.expr(), compartment);
    return mixing.latex("\\left(" + leaving + "\\right)") + " - " + leaving;
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("jumps", rate);
    mixing.save(member);
  }

  @Override
  public List<KernelSpec> kernels() {
    return mixing.kernels();
  }

  @Override
  public boolean isSymmetric() {
    return true;
  }

  @Override
  public String toString() {
    return "jumps(" + rate + ", " + mixing.kernel() + ")";
  }

  /** J∗(rate × u) − rate × u × (J∗1). */
  private final class Operator implements Coupling {
    private final Sampler sampler;
    private final Coupling convolution;
    private final double[] happening;
    private final double[] departing;
    private double[] rates;
    private double fastest;

    Operator(Sampler sampler) {
      this.sampler = sampler;
      convolution = mixing.on(sampler.medium(), sampler.mesh());
      departing = Vectors.ones(size());
      happening =
          sampler.mesh().habitat().isAbsorbing() ? departing.clone() : convolution.times(departing);
      setTime(0);
    }

    @Override
    public void setTime(double time) {
      rates = sampler.nonNegative(sampler.medium().at(rate, time), inWords());
      fastest = 0;
      for (int place = 0; place < rates.length; place++) {
        fastest = Math.max(fastest, rates[place] * happening[place]);
      }
    }

    /** A Gaussian's transform is never negative, which nearly halves the bound. */
    @Override
    public double stiffness() {
      return (mixing.kernel().kind() == KernelSpec.Kind.GAUSSIAN ? 1.1 : 2) * fastest;
    }

    @Override
    public int size() {
      return convolution.size();
    }

    @Override
    public void apply(double[] values, double[] result) {
      for (int i = 0; i < rates.length; i++) {
        departing[i] = rates[i] * values[i];
      }
      convolution.apply(departing, result);
      for (int i = 0; i < rates.length; i++) {
        result[i] -= departing[i] * happening[i];
      }
    }

    @Override
    public Hops hops(Mesh mesh) {
      Columns columns = convolution.columns();
      return new Hops(columns.scaledBy(rates), columns.scale(), mesh.habitat().isAbsorbing());
    }

    @Override
    public LinearMap transposed() {
      LinearMap arriving = convolution.transposed();
      return LinearMap.of(
          size(),
          (values, result) -> {
            arriving.apply(values, result);
            Arrays.setAll(result, i -> rates[i] * (result[i] - happening[i] * values[i]));
          });
    }

    @Override
    public boolean isSparse(Tilt tilt) {
      return convolution.isSparse(tilt);
    }

    @Override
    public void addEntries(Tilt tilt, Entries entries) {
      convolution.addEntries(
          tilt, (row, column, value) -> entries.add(row, column, value * rates[column]));
      for (int place = 0; place < rates.length; place++) {
        entries.add(place, place, -rates[place] * happening[place]);
      }
    }
  }
}
