package hps.internal.input.survey;

/** Where traces come from: files or arrays. */
interface Recording {
  /** Reads them all. */
  GatherAssembler read(SurveyCases cases);
}
