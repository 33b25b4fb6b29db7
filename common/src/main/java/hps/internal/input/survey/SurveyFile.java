package hps.internal.input.survey;

import hps.error.BadInputException;
import hps.internal.input.format.FileAccess;
import hps.internal.input.formula.KeyLocation;
import java.io.Serializable;

/** A file that the {@code inversion} section names. */
public record SurveyFile(FileAccess access, String location, KeyLocation origin)
    implements Serializable {
  /** A refusal that reads on from the file's name. */
  BadInputException refuse(String predicate) {
    return origin.refuse(location + " " + predicate);
  }
}
