package hps.internal.input.format;

/** Receives every sample of a grid once, in whatever order is quickest. */
interface SampleVisitor {
  /** The index counts the samples with the last axis fastest. */
  void visit(long index, double value);
}
