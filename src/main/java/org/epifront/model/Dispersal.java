package org.epifront.model;

import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.movement.Diffusion;
import org.epifront.internal.space.movement.Drift;
import org.epifront.internal.space.movement.Jumps;
import org.epifront.internal.space.movement.Travel;
import org.epifront.internal.space.operator.KernelMixing;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;

/** How a compartment c moves. Coefficients may vary in place and time, but not with the state. */
public final class Dispersal extends Facade<Movement> {
  private Dispersal(Movement content) {
    super(content);
  }

  /** ∇·(d∇c), with no flux across the habitat's edge unless that absorbs. */
  public static Dispersal diffusion(double d) {
    return diffusion(d, 0, d);
  }

  /** As {@link #diffusion(double)}. */
  public static Dispersal diffusion(String d) {
    return diffusion(d, 0, d);
  }

  /** ∇·(A∇c) for a symmetric, positive definite A. Each entry is a number or a formula. */
  public static Dispersal diffusion(Object dxx, Object dxy, Object dyy) {
    String what = "a diffusivity";
    return new Dispersal(
        new Diffusion(Formula.of(dxx, what), Formula.of(dxy, what), Formula.of(dyy, what)));
  }

  /**
   * −∂(v c)/∂x: a wind, a river or one-way traffic along x, or outward on a disc. People pile up
   * against a closed edge downstream, and are lost through a lethal one; nobody comes in.
   */
  public static Dispersal drift(double vx) {
    return drift(vx, 0);
  }

  /** As {@link #drift(double)}. */
  public static Dispersal drift(String vx) {
    return drift(vx, 0);
  }

  /**
   * −∇·(v c) in a plane. Each component is a number or a formula. A compartment on the roads is
   * carried by the part of v that lies along its road.
   */
  public static Dispersal drift(Object vx, Object vy) {
    return new Dispersal(new Drift(Formula.of(vx, "a drift"), Formula.of(vy, "a drift")));
  }

  /** Each individual at u goes to v at the rate at u times the weight of the edge u→v. */
  public static Dispersal travel(double rate) {
    return new Dispersal(new Travel(Formula.of(rate, "a rate of travel")));
  }

  /** As {@link #travel(double)}. */
  public static Dispersal travel(String rate) {
    return new Dispersal(new Travel(Formula.of(rate, "a rate of travel")));
  }

  /** rate × (J∗c − c). Jumps that would leave the habitat do not happen, unless it absorbs. */
  public static Dispersal jumps(double rate, DispersalKernel kernel) {
    return jumps(Formula.of(rate, "a rate of jumps"), kernel);
  }

  /** As {@link #jumps(double, DispersalKernel)}; a rate that varies is that of the place left. */
  public static Dispersal jumps(String rate, DispersalKernel kernel) {
    return jumps(Formula.of(rate, "a rate of jumps"), kernel);
  }

  private static Dispersal jumps(Formula rate, DispersalKernel kernel) {
    return new Dispersal(new Jumps(rate, new KernelMixing(Facades.open(kernel))));
  }

  @Override
  public String toString() {
    return content.toString();
  }
}
