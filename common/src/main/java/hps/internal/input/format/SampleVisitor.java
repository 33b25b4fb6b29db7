package hps.internal.input.format;

/** Receives every sample of a grid once, in whatever order is quickest. */
interface SampleVisitor {
  void visit(int i, int j, double value);
}
