package hps.internal.input.reader;

import hps.internal.input.model.Study;

/** The base of a public problem, through which the solver reads its checked form. */
public abstract class CheckedInput {
  private final Study study;

  private final StudySource source;

  protected CheckedInput(StudySource source) {
    this.source = source;
    study = StudyReader.read(source.document(), source.files(), source.sets(), source.grids());
  }

  protected final StudySource source() {
    return source;
  }

  protected final Study study() {
    return study;
  }
}
