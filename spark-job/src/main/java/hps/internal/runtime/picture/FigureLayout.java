package hps.internal.runtime.picture;

import hps.internal.input.model.Rectangle;

/**
 * How panels of equal size share a figure.
 *
 * @param width a panel's, in pixels
 * @param trueAspect false if the domain is so slender that it had to be widened
 */
record FigureLayout(int columns, int rows, int width, int height, boolean trueAspect) {
  private static final double MOST_SLENDER = 25;
  private static final double WIDTH = 1600;
  private static final double HEIGHT = 1400;

  /** The arrangement that gives the largest panels, counting empty places against it. */
  static FigureLayout of(int panels, Rectangle bounds) {
    double actual = bounds.length(0) / bounds.length(1);
    double aspect = Math.max(1 / MOST_SLENDER, Math.min(MOST_SLENDER, actual));
    int best = 1;
    for (int columns = 2; columns <= panels; columns++) {
      if (merit(panels, columns, aspect) >= merit(panels, best, aspect)) {
        best = columns;
      }
    }
    double width = panelWidth(panels, best, aspect);
    return new FigureLayout(
        best,
        rowsFor(panels, best),
        (int) Math.round(width),
        (int) Math.round(width / aspect),
        aspect == actual);
  }

  private static double merit(int panels, int columns, double aspect) {
    return panelWidth(panels, columns, aspect) / (columns * rowsFor(panels, columns));
  }

  private static double panelWidth(int panels, int columns, double aspect) {
    return Math.min(WIDTH / columns, aspect * HEIGHT / rowsFor(panels, columns));
  }

  private static int rowsFor(int panels, int columns) {
    return (panels + columns - 1) / columns;
  }
}
