package hps.internal.input.survey;

import hps.error.BadInputException;
import hps.internal.input.format.SegyTrace;
import hps.internal.input.format.SegyTrace.Station;
import hps.internal.input.format.SegyTraces;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.signal.TimeSeries;
import hps.internal.input.survey.GatherAssembler.Datum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** Shot gathers in time. Each trace is transformed as it is read, so no gather is held. */
final class SegyRecording implements Recording {
  /**
   * Below these shares of its possible size, a wavelet's spectrum is weak, and is mere rounding.
   */
  private static final double WEAK = 1e-3;

  private static final double ABSENT = 1e-7;

  /** A trace's values at the problem's frequencies; null if it is dead. */
  @SuppressWarnings("ArrayRecordComponent") // Carries data; never compared.
  private record TraceSpectrum(
      SurveyFile file,
      int number,
      SurveyPoint source,
      SurveyPoint receiver,
      Complex @Nullable [] values) {
    BadInputException refuse(String fault) {
      return file.origin().refuse(file.location() + ", trace " + number + ": " + fault);
    }
  }

  private final List<SurveyFile> files;
  private final SegyOptions options;
  private final KeyLocation origin;
  private final List<Complex> frequencies = new ArrayList<>();
  private final List<TraceSpectrum> traces = new ArrayList<>();
  private final Map<Station, SurveyPoint> sources = new HashMap<>();
  private final Map<Station, SurveyPoint> receivers = new HashMap<>();
  private double northing = Double.NaN;
  private int dimension;
  private double rounding;
  private double recordLength;

  /** For one reading. */
  SegyRecording(List<SurveyFile> files, SegyOptions options, KeyLocation origin) {
    this.files = files;
    this.options = options;
    this.origin = origin;
  }

  @Override
  public GatherAssembler read(SurveyCases cases) {
    dimension = cases.dimension();
    List<Integer> firstCases =
        IntStream.range(0, cases.count())
            .filter(number -> cases.shot(number) == 0)
            .boxed()
            .toList();
    firstCases.stream()
        .map(number -> frequencyOf(cases, number))
        .distinct()
        .forEach(frequencies::add);
    for (SurveyFile file : files) {
      SegyTraces.read(
          file.access(),
          file.location(),
          file.origin(),
          trace -> traces.add(transformed(file, trace)));
    }
    if (recordLength == 0) {
      throw origin.refuse(
          "every trace is dead, all zero or auxiliary. Check that these are the right files.");
    }
    GatherAssembler gathers = new GatherAssembler(cases, origin, rounding);
    List<Complex> divisors = divisors(gathers);
    for (int first : firstCases) {
      int frequency = frequencies.indexOf(frequencyOf(cases, first));
      addVariant(cases, first, frequency, divisors.get(frequency), gathers);
    }
    return gathers;
  }

  private Complex frequencyOf(SurveyCases cases, int number) {
    Complex frequency = cases.setting(number).frequency();
    if (frequency == null) {
      throw origin.refuse(
          "traces in time need the frequency of each case; write the equation as helmholtz: {frequency: f, velocity: v}");
    }
    return frequency;
  }

  private TraceSpectrum transformed(SurveyFile file, SegyTrace trace) {
    SurveyPoint source = position(trace.source(), options.sources(), sources);
    if (trace.dead()) {
      return new TraceSpectrum(file, trace.number(), source, source, null);
    }
    TimeSeries series = new TimeSeries(trace.start(), trace.interval(), trace.samples());
    TraceSpectrum spectrum =
        new TraceSpectrum(
            file,
            trace.number(),
            source,
            position(trace.receiver(), options.receivers(), receivers),
            frequencies.stream().map(series::spectrum).toArray(Complex[]::new));
    for (Complex frequency : frequencies) {
      if (Math.abs(frequency.real()) >= series.nyquist()) {
        throw spectrum.refuse(
            "its samples are %s s apart, so it holds only frequencies below %s Hz, and the problem has %s. Leave that one out."
                .formatted(
                    Formula.show(trace.interval()),
                    Formula.show(series.nyquist()),
                    Formula.show(frequency.real())));
      }
    }
    requireALineAlongX(trace, spectrum);
    rounding = Math.max(rounding, trace.rounding());
    recordLength =
        Math.max(
            recordLength, Math.max(0, trace.start()) + trace.interval() * trace.samples().length);
    return spectrum;
  }

  private SurveyPoint position(
      Station station, @Nullable StationFormulas formulas, Map<Station, SurveyPoint> known) {
    return known.computeIfAbsent(
        station,
        unseen ->
            formulas == null ? StationFormulas.plain(station, dimension) : formulas.at(station));
  }

  /** Otherwise X is not the distance along the line, and only formulas can say what is. */
  private void requireALineAlongX(SegyTrace trace, TraceSpectrum place) {
    if (options.receivers() != null) {
      return;
    }
    String remedy =
        " Say how the headers give positions, with formulas under data.sources and data.receivers.";
    northing = Double.isNaN(northing) ? trace.receiver().y() : northing;
    if (trace.angular()) {
      throw place.refuse("its positions are longitudes and latitudes." + remedy);
    } else if (dimension == 2 && Math.abs(trace.receiver().y() - northing) > 2 * trace.rounding()) {
      throw place.refuse(
          "its receiver has Y = %s, and the first has %s, so the line does not run along X.%s"
              .formatted(Formula.show(trace.receiver().y()), Formula.show(northing), remedy));
    }
  }

  private List<Complex> divisors(GatherAssembler gathers) {
    if (options.wavelet() == null) {
      return Collections.nCopies(frequencies.size(), Complex.ONE);
    }
    TimeSeries wavelet = options.wavelet().sampled(recordLength);
    List<Complex> divisors = frequencies.stream().map(wavelet::spectrum).toList();
    for (int k = 0; k < divisors.size(); k++) {
      Complex frequency = frequencies.get(k);
      double share =
          Math.abs(frequency.real()) >= wavelet.nyquist()
              ? 0
              : divisors.get(k).abs() / wavelet.spectrumBound(2 * Math.PI * frequency.imag());
      if (!(share > ABSENT)) {
        throw origin.refuse(
            "the wavelet has nothing at %s Hz, so the traces cannot be divided by it; leave that frequency out"
                .formatted(Formula.show(frequency.real())));
      } else if (share < WEAK) {
        gathers.warn(
            "the wavelet is weak at %s Hz, so dividing by it magnifies the noise in the traces"
                .formatted(Formula.show(frequency.real())));
      }
    }
    return divisors;
  }

  /** Gives each trace to the case of its source, among those that start with the given one. */
  private void addVariant(
      SurveyCases cases, int first, int frequency, Complex divisor, GatherAssembler gathers) {
    StudyVariant variant = cases.variant(first);
    boolean byPosition = cases.source(first) != null;
    PointIndex shots = new PointIndex(variant.sources(), gathers.reach());
    Map<SurveyPoint, List<Integer>> found = new HashMap<>();
    for (TraceSpectrum trace : traces) {
      List<Integer> own =
          byPosition
              ? found.computeIfAbsent(
                  trace.source, source -> shots.nearest(source, gathers.reach()))
              : List.of(0);
      if (own.isEmpty() && trace.values != null) {
        throw trace.refuse(
            "its source %s is none of the problem's, of which the nearest is %s. Make the sources those of the data, or convert the headers' positions with formulas under data.sources."
                .formatted(trace.source, shots.closestTo(trace.source)));
      }
      Complex value = trace.values == null ? null : trace.values[frequency].divide(divisor);
      for (int shot : own) {
        gathers.add(
            first + shot,
            trace.receiver,
            value == null ? Datum.DEAD : new Datum(value.real(), value.imag(), 1),
            trace::refuse);
      }
    }
    for (int shot = 0; shot < variant.cases() && byPosition; shot++) {
      if (!gathers.has(first + shot)) {
        throw origin.refuse(
            "no trace has the problem's source %s; remove that source, or add its gather"
                .formatted(shots.get(shot)));
      }
    }
  }
}
