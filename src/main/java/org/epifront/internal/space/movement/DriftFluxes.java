package org.epifront.internal.space.movement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.grid.ContinuousGrid;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.support.Progress;

/**
 * −∇·(v u) as fluxes through faces, so that mass is conserved. Where the mesh has wide stencils and
 * the flow keeps its direction, v u is read at the face from five cells, three of them upstream.
 * Elsewhere the flux is that of Scharfetter and Gummel (1969), less diffusion's own: it is of
 * second order, never makes a value negative, and is exact for the layer that piles up against a
 * wall.
 */
final class DriftFluxes {
  /** From the furthest cell upstream to the furthest downstream. */
  private static final double[] UPWIND = {2 / 60.0, -13 / 60.0, 47 / 60.0, 27 / 60.0, -3 / 60.0};

  /** The size of the eigenvalues of those weights, for a velocity of one cell per time. */
  private static final double STIFFNESS = 2.2;

  private static final int[] NARROW = {};

  /**
   * A face from one place to another, of which one is -1 at a lethal edge.
   *
   * @param x the unit normal, with {@code y}
   * @param conductance what diffusion passes for a unit difference
   * @param wide the three places to either side, in order; none if a wide stencil does not fit
   */
  private record Face(
      int from,
      int to,
      double x,
      double y,
      double area,
      double width,
      double conductance,
      int[] wide) {}

  private final List<Face> faces = new ArrayList<>();
  private final double[] volumes;

  /** By place: the area of a whole face of unit width, which on a disc grows with x. */
  private final double[] sections;

  /** The flux through the face last weighed is the sum of these weights times these places. */
  private final int[] places = new int[UPWIND.length];

  private final double[] weights = new double[UPWIND.length];
  private double[] vx = {};
  private double[] vy = {};

  /** Takes the diffusivity along x and along y. */
  DriftFluxes(Sampler sampler, Expr spreadX, Expr spreadY) {
    Mesh mesh = sampler.mesh();
    volumes = IntStream.range(0, mesh.size()).mapToDouble(mesh::volume).toArray();
    sections = Vectors.ones(mesh.size());
    if (mesh instanceof RoadMesh roads) {
      addLinks(roads, sampler.sample(spreadX));
      return;
    }
    ContinuousGrid grid = (ContinuousGrid) mesh;
    Arrays.setAll(sections, place -> grid.girth(grid.x(place)));
    for (int direction = 0; direction < grid.dimension(); direction++) {
      Expr spread = direction == 0 ? spreadX : spreadY;
      addFaces(
          new Faces(grid, direction),
          new FaceDiffusivity(grid, sampler, direction, spread, "The diffusivity"));
    }
  }

  static boolean isWideGrid(Mesh mesh) {
    return mesh instanceof Grid grid && grid.highOrder();
  }

  private void addFaces(Faces all, FaceDiffusivity spread) {
    double width = all.grid.dimension() == 2 ? all.across.step() : 1;
    for (int line = 0; line < all.across.count(); line++) {
      Progress.checkStop();
      for (int face = all.along.wrapped() ? 1 : 0; face <= all.along.count(); face++) {
        if (all.isOpen(face, line)) {
          int from = all.real(face - 1, line);
          int to = all.real(face, line);
          double area = all.area(face, line);
          double cells = from < 0 || to < 0 ? all.distanceToEdge(face, line) : 1;
          int[] wide = all.grid.highOrder() && all.isFarFromEdges(face, line) ? new int[6] : NARROW;
          for (int k = 0; k < wide.length; k++) {
            wide[k] = all.real(face - 3 + k, line);
          }
          double conductance = spread.at(face, line, from, to) * area / (cells * all.along.step());
          faces.add(
              new Face(from, to, 1 - all.direction, all.direction, area, width, conductance, wide));
        }
      }
    }
  }

  /** The links of one road follow each other in the mesh's list. */
  private void addLinks(RoadMesh roads, double[] spread) {
    List<RoadMesh.Link> links = roads.links();
    int[] degrees = new int[roads.size()];
    for (RoadMesh.Link link : links) {
      degrees[link.from()]++;
      degrees[link.to()]++;
    }
    for (int k = 0; k < links.size(); k++) {
      RoadMesh.Link link = links.get(k);
      double x = Math.cos(link.chord().angle());
      double y = Math.sin(link.chord().angle());
      int[] wide = roads.grid().highOrder() ? around(links, k, degrees) : NARROW;
      faces.add(
          new Face(link.from(), link.to(), x, y, 1, 1, Diffusion.conductance(link, spread), wide));
      if (degrees[link.from()] == 1 && roads.isOnLethalSide(link.from())) {
        faces.add(new Face(-1, link.from(), x, y, 1, 1, 0, NARROW));
      }
      if (degrees[link.to()] == 1 && roads.isOnLethalSide(link.to())) {
        faces.add(new Face(link.to(), -1, x, y, 1, 1, 0, NARROW));
      }
    }
  }

  /** Gives the six nodes about a link, unless an end or a junction is among them. */
  private static int[] around(List<RoadMesh.Link> links, int middle, int[] degrees) {
    if (middle < 2 || middle + 3 >= links.size()) {
      return NARROW;
    }
    int[] nodes = new int[6];
    for (int k = 0; k < nodes.length; k++) {
      nodes[k] = links.get(middle - 2 + k).from();
      if (degrees[nodes[k]] != 2 || (k > 0 && links.get(middle - 3 + k).to() != nodes[k])) {
        return NARROW;
      }
    }
    return nodes;
  }

  /** Sets the velocity at each place. */
  void carry(double[] alongX, double[] alongY) {
    vx = alongX;
    vy = alongY;
  }

  private double speed(Face face, int place) {
    return face.x() * vx[place] + face.y() * vy[place];
  }

  private double flow(Face face) {
    int first = face.from() < 0 ? face.to() : face.from();
    int second = face.to() < 0 ? face.from() : face.to();
    return face.area() * (speed(face, first) + speed(face, second)) / 2;
  }

  /** Fills in the places and weights of the flux through a face, and counts them. */
  private int weigh(Face face) {
    double flow = flow(face);
    boolean steady = face.wide().length > 0;
    for (int k = 0; steady && k < UPWIND.length; k++) {
      places[k] = face.wide()[flow > 0 ? k : UPWIND.length - k];
      double speed = speed(face, places[k]);
      weights[k] = UPWIND[k] * face.width() * sections[places[k]] * speed;
      steady = speed * flow > 0;
    }
    if (flow == 0 || steady) {
      return steady ? UPWIND.length : 0;
    }
    double peclet = Math.abs(flow) / face.conductance();
    // The fitted flux keeps the share P / (e^P - 1) of diffusion's; the floor outlasts rounding.
    double excess =
        face.conductance() * (Math.max(1e-12, peclet < 50 ? peclet / Math.expm1(peclet) : 0) - 1);
    int count = 0;
    if (face.from() >= 0) {
      places[count] = face.from();
      weights[count++] = Math.max(flow, 0) + excess;
    }
    if (face.to() >= 0) {
      places[count] = face.to();
      weights[count++] = Math.min(flow, 0) - excess;
    }
    return count;
  }

  void addEntries(Entries entries) {
    for (Face face : faces) {
      for (int k = 0, count = weigh(face); k < count; k++) {
        if (face.from() >= 0) {
          entries.add(face.from(), places[k], -weights[k] / volumes[face.from()]);
        }
        if (face.to() >= 0) {
          entries.add(face.to(), places[k], weights[k] / volumes[face.to()]);
        }
      }
    }
  }

  void apply(double[] values, double[] result) {
    Arrays.fill(result, 0);
    for (Face face : faces) {
      double flux = 0;
      for (int k = 0, count = weigh(face); k < count; k++) {
        flux += weights[k] * values[places[k]];
      }
      if (face.from() >= 0) {
        result[face.from()] -= flux / volumes[face.from()];
      }
      if (face.to() >= 0) {
        result[face.to()] += flux / volumes[face.to()];
      }
    }
  }

  /** Bounds the size of the eigenvalues, by how fast the flow empties a cell. */
  double stiffness() {
    double[] leaving = new double[volumes.length];
    for (Face face : faces) {
      double flow = flow(face);
      int upstream = flow > 0 ? face.from() : face.to();
      if (upstream >= 0) {
        leaving[upstream] += Math.abs(flow) / volumes[upstream];
      }
    }
    return STIFFNESS * Vectors.largest(leaving);
  }
}
