package org.epifront.internal.spec.discrete;

import org.epifront.internal.formula.Box;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Spacing;
import org.epifront.internal.spec.Bindings;

/** Turns a scenario's scales into grids. */
public record GridChoice(Bindings bindings, Scales scales) {
  /** The most cells that are chosen unasked. */
  public static final double MOST_CELLS = 4e6;

  /** How much coarser the grid is that checks one, unless a feature asks for less. */
  public static final double COARSENING = 1.4;

  private static final double CELL_PER_LENGTH = 0.6;

  /** Where nothing jumps, errors fall so fast with the spacing that larger cells do. */
  private static final double CELL_PER_SMOOTH_FRONT = 0.8;

  private static final double CELL_PER_SMOOTH_FEATURE = 0.7;

  /**
   * A stencil that is fitted to the front, and a sum over a Gaussian, do with still larger ones.
   */
  private static final double BOLDER_FRONT = 1.25;

  private static final double BOLDER_KERNEL = 2;
  private static final double LEAST_COARSENING = 1.25;

  /**
   * At this many front widths per cell a wide stencil is as far off as a monotone one, so the error
   * does not jump where they change. Beyond, its negative lobes take over.
   */
  private static final double COARSEST_FOR_HIGH_ORDER = 3.5;

  /** Gives the user's grid, or the first guess at one. */
  public Resolution first() {
    return first(1);
  }

  /** The same for a run that a coarser one will check, and that can so risk larger cells. */
  public Resolution firstChecked() {
    if (bindings.habitat().spacing().isFixed()
        || !isSmooth()
        || bindings.drifts(bindings.model().compartments())) {
      return first();
    }
    boolean even = bindings.habitat().shape().isCartesian() && movesEvenly();
    Scales bolder =
        scales.withLengths(
            (even ? BOLDER_FRONT : 1) * scales.front(),
            BOLDER_KERNEL * scales.kernel(),
            // The cells of the check must still be no longer than the feature.
            0.99 / (CELL_PER_SMOOTH_FEATURE * LEAST_COARSENING) * scales.feature());
    return new GridChoice(bindings, bolder).first();
  }

  /** Tells by what factor a road has stretched cells beyond the length that the start allows. */
  public double overstretch(Resolution grid) {
    Box box = bindings.habitat().box();
    double allowed = Math.max(longestForStart(), box.height() / grid.ny());
    return frontStretch() > 1 ? box.width() / grid.nx() / allowed : 1;
  }

  /** An outbreak spreads through the field at its own pace before the road has carried it far. */
  private double longestForStart() {
    double seed = scales.rough() ? scales.front() : Double.POSITIVE_INFINITY;
    return CELL_PER_SMOOTH_FEATURE * Math.min(scales.feature(), seed);
  }

  /** Tells how much coarser the grid is that checks one: less, if that keeps a feature resolved. */
  public double coarsening(Resolution grid) {
    double room = 0.995 * scales.feature() / longestSide(grid);
    return grid.highOrder() && isSmooth() && room >= LEAST_COARSENING
        ? Math.min(room, COARSENING)
        : COARSENING;
  }

  private double longestSide(Resolution grid) {
    Box box = bindings.habitat().box();
    return Math.max(box.width() / grid.nx(), box.height() / grid.ny());
  }

  /**
   * The same for the hops of whole people, whose number grows with the square of the cells along a
   * side.
   */
  public Resolution firstForHops() {
    return first(0.3).monotone();
  }

  private Resolution first(double shareOfFewest) {
    HabitatSpec habitat = bindings.habitat();
    Spacing spacing =
        habitat.spacing().isFixed() || !habitat.isContinuous()
            ? habitat.spacing()
            : guess(shareOfFewest);
    return of(spacing.x(), spacing.y());
  }

  /** Gives the cells that the scenario's lengths ask for. */
  public Spacing guess() {
    return guess(1);
  }

  private Spacing guess(double shareOfFewest) {
    HabitatSpec habitat = bindings.habitat();
    Box box = habitat.box();
    boolean plane = habitat.isPlane();
    double fewest =
        plane
            ? Math.min(
                habitat.spacingFor(2500 * shareOfFewest), Math.min(box.width(), box.height()) / 8)
            : habitat.spacingFor(128 * shareOfFewest);
    double front = (isSmooth() ? CELL_PER_SMOOTH_FRONT : CELL_PER_LENGTH) * scales.front();
    double dynamic = Math.min(Math.min(front, scales.kernel()), fewest);
    double feature = (isSmooth() ? CELL_PER_SMOOTH_FEATURE : CELL_PER_LENGTH) * scales.feature();
    // A feature too fine to afford is averaged over its cells instead.
    double affordable =
        Math.min(dynamic / (plane ? 2.5 : 10), habitat.spacingFor(plane ? 1e5 : 4e3));
    double h = Math.min(dynamic, feature >= affordable ? feature : dynamic / 2);
    // What drift asks for beyond a grid that is soon run is left to the check to insist on.
    h = Math.min(h, Math.max(scales.carried(), habitat.spacingFor(plane ? 2e5 : 2e4)));
    h = Math.min(h, habitat.periodX() > 0 ? habitat.periodX() / 6 : h);
    double stretch = Math.max(1, Math.min(frontStretch(), box.width() / (500 * h)));
    h = Math.max(h, habitat.spacingFor(MOST_CELLS * stretch));
    return new Spacing(stretch * h, h);
  }

  /** Gives a grid whose cells are smaller by a factor, or larger if that is below 1. */
  public Resolution refined(Resolution grid, double factor) {
    return refined(grid, factor, factor);
  }

  /** The same with a factor for each direction. */
  public Resolution refined(Resolution grid, double alongX, double alongY) {
    Box box = bindings.habitat().box();
    double hy = box.height() / grid.ny() / alongY;
    return Resolution.of(
        bindings.habitat(), box.width() / grid.nx() / alongX, hy, grid.highOrder());
  }

  /** Gives an order at which errors are safely assumed to fall with the spacing. */
  public int order(Resolution grid) {
    boolean pressed =
        bindings.drifts(bindings.model().compartments()) && !bindings.habitat().isWrapped();
    return Math.min(orderInland(grid), pressed ? 2 : 4);
  }

  /** The same away from the edges, against which drift presses people. */
  public int orderInland(Resolution grid) {
    boolean smooth = grid.highOrder() && isSmooth() && longestSide(grid) <= scales.feature();
    return Math.min(bindings.habitat().shape().highestOrder(), smooth ? 4 : 2);
  }

  /** Whether no coefficient of movement differs from place to place. */
  public boolean movesEvenly() {
    return bindings.model().coefficients().stream()
        .map(bindings::expand)
        .noneMatch(bindings::onPlace);
  }

  public boolean isSmooth() {
    return !scales.rough()
        && !bindings.habitat().isMasked()
        && bindings.model().roads().isEmpty()
        && bindings.model().kernels().stream()
            .allMatch(kernel -> kernel.kind() == KernelSpec.Kind.GAUSSIAN);
  }

  /** A fast road makes the front longer in x than in y, by this factor. */
  private double frontStretch() {
    return bindings.habitat().hasOneRoadAlongX() ? Math.max(1, scales.roadStretch()) : 1;
  }

  private Resolution of(double hx, double hy) {
    double coarsest = Math.max(hx / frontStretch(), hy);
    return Resolution.of(
        bindings.habitat(),
        hx,
        hy,
        coarsest <= COARSEST_FOR_HIGH_ORDER * scales.front() || isCarried(coarsest));
  }

  /** Whether drift outweighs diffusion across a cell, which a monotone scheme would smear. */
  private boolean isCarried(double spacing) {
    return scales.widthsCarried() > 1 && spacing <= 2 * COARSEST_FOR_HIGH_ORDER * scales.carried();
  }
}
