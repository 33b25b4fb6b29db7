package hps.internal.discretization.field;

import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.model.Rectangle;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Evenly spaced points over a rectangle, edges included. Point (i, j) has index i * ny + j. */
public record OutputGrid(Rectangle bounds, int nx, int ny) implements Serializable {

  public long size() {
    return (long) nx * ny;
  }

  /** Over a mesh's domain; null for no points. */
  public static @Nullable OutputGrid over(Mesh mesh, int nx, int ny) {
    return nx == 0 ? null : new OutputGrid(mesh.chart().extent(), nx, ny);
  }

  public double x(int i) {
    return i == nx - 1 ? bounds.xMax() : bounds.xMin() + bounds.length(0) * i / (nx - 1);
  }

  public double y(int j) {
    return j == ny - 1 ? bounds.yMax() : bounds.yMin() + bounds.length(1) * j / (ny - 1);
  }
}
