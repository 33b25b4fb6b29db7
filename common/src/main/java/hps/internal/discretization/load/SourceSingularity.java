package hps.internal.discretization.load;

import hps.internal.discretization.load.SourcePatch.Member;

/** A source's Green's function on one leaf of its patch. */
public final class SourceSingularity {
  private final int column;
  private final SourceField source;
  private final Member member;
  private final GreensFunction green;

  SourceSingularity(int column, SourceField source, Member member) {
    this.column = column;
    this.source = source;
    this.member = member;
    green = source.green().on(member);
  }

  /** The case that it belongs to. */
  public int column() {
    return column;
  }

  public GreensFunction green() {
    return green;
  }

  SourceField source() {
    return source;
  }

  Member member() {
    return member;
  }
}
