package hps.internal.input.reader;

import hps.internal.input.model.Study;

/** The base of a public problem, through which the solver reads its checked form. */
public abstract class CheckedInput {
  private final Study study;

  protected CheckedInput(Study study) {
    this.study = study;
  }

  protected final Study study() {
    return study;
  }
}
