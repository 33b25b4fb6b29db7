package hps.internal.input.signal;

import hps.error.BadInputException;
import hps.internal.input.format.DataFormat;
import hps.internal.input.format.FileAccess;
import hps.internal.input.format.NpyArray;
import hps.internal.input.format.SegyTraces;
import hps.internal.input.format.SignalTable;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A wavelet's samples in a text table, a NumPy array or a SEG-Y file of one trace.
 *
 * @param interval between samples that come without times; 0 if it is not given
 * @param delay added to the file's times
 */
public record WaveletFile(
    FileAccess access, String location, KeyLocation origin, double interval, double delay)
    implements Wavelet {
  /** Times in text are rounded, so they may be off by this share of the interval. */
  private static final double UNEVEN = 0.05;

  @Override
  public TimeSeries sampled(double until) {
    return sampled(
        until,
        doubt -> {
          throw new BadInputException(doubt);
        });
  }

  @Override
  public TimeSeries sampled(double until, Consumer<String> warnings) {
    TimeSeries series =
        switch (DataFormat.of(access, location, origin)) {
          case SEGY -> ofSegy();
          case NUMPY -> ofRows(rowsOf(NpyArray.read(access, location, origin)));
          case TEXT -> ofRows(SignalTable.read(access, location, origin, warnings));
          case PARQUET -> throw refuse("is Parquet. Save the wavelet as CSV, or with numpy.save.");
        };
    if (interval > 0 && Math.abs(series.interval() - interval) > 1e-4 * interval) {
      throw refuse(
          "has samples %s apart, but dt is %s. Leave out dt."
              .formatted(Formula.show(series.interval()), Formula.show(interval)));
    }
    return new TimeSeries(series.start() + delay, series.interval(), series.samples())
        .trimmed(origin);
  }

  private TimeSeries ofSegy() {
    List<TimeSeries> live = new ArrayList<>();
    SegyTraces.read(
        access,
        location,
        origin,
        trace -> {
          if (!trace.dead() && live.size() < 2) {
            live.add(new TimeSeries(trace.start(), trace.interval(), trace.samples()));
          }
        });
    if (live.size() != 1) {
      throw refuse(
          "must hold one live trace, but has "
              + (live.isEmpty() ? "none" : "more")
              + ". Export the wavelet alone.");
    }
    return live.get(0);
  }

  private List<double[]> rowsOf(NpyArray array) {
    if (array.imaginary() != null || array.shape().isEmpty() || array.shape().size() > 2) {
      throw refuse("must be a real array of the shape [n], or [n, 2] with the times first.");
    }
    int width = array.real().length / array.shape().get(0);
    return IntStream.range(0, array.shape().get(0))
        .mapToObj(k -> Arrays.copyOfRange(array.real(), k * width, (k + 1) * width))
        .toList();
  }

  /** As numpy.array([times, values]) has them. */
  private static List<double[]> transposed(List<double[]> rows) {
    return IntStream.range(0, rows.get(0).length)
        .mapToObj(k -> rows.stream().mapToDouble(row -> row[k]).toArray())
        .toList();
  }

  private TimeSeries ofRows(List<double[]> given) {
    List<double[]> rows = given.size() <= 2 && given.get(0).length > 2 ? transposed(given) : given;
    int width = rows.get(0).length;
    if (width > 2 || rows.size() < 3) {
      throw refuse(
          "has %s rows of %s numbers. Give a row for each sample, with its time and its value."
              .formatted(rows.size(), width));
    }
    double[] samples = rows.stream().mapToDouble(row -> row[width - 1]).toArray();
    if (width == 1) {
      if (interval == 0) {
        throw refuse("holds values but no times. Give the time between them as dt, beside file.");
      }
      return new TimeSeries(0, interval, samples);
    }
    double start = rows.get(0)[0];
    double step = (rows.get(rows.size() - 1)[0] - start) / (rows.size() - 1);
    for (int k = 0; k < rows.size(); k++) {
      if (!(Math.abs(rows.get(k)[0] - start - k * step) < UNEVEN * step)) {
        throw refuse(
            "has times that do not rise evenly, as at %s. Put the times in the first column, and resample if need be."
                .formatted(rows.get(k)[0]));
      }
    }
    return new TimeSeries(start, step, samples);
  }

  private BadInputException refuse(String predicate) {
    return origin.refuse(location + " " + predicate);
  }
}
