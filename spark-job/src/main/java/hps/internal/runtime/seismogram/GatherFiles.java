package hps.internal.runtime.seismogram;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.input.format.SegyWriter;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.SeismogramPlan;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import hps.internal.input.signal.FourierSynthesis;
import hps.internal.numerics.encoding.NpyWriter;
import hps.internal.runtime.output.ResultWriter;
import java.awt.AWTError;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes seismograms in each of their formats, and leaves the streams open. */
public record GatherFiles(ShotGathers gathers) {
  private static final String PICTURE = "seismograms.png";

  /** Adds all the files to a run's results, and gives the warnings about them. */
  public List<String> writeAll(ResultWriter results) throws IOException {
    List<String> warnings = new ArrayList<>();
    try (OutputStream npy = results.create("seismograms.npy");
        OutputStream segy = results.create("seismograms.sgy");
        OutputStream json = results.create("seismograms.json")) {
      writeNpy(npy);
      writeSegy(segy);
      writeAxes(json);
    }
    if (!SegyWriter.resolves(reach())) {
      warnings.add(
          "the headers of seismograms.sgy hold positions only from 1e-4 to 2e13, which does not suit these; take them from seismograms.json, or use another unit of length");
    }
    try {
      ByteArrayOutputStream picture = new ByteArrayOutputStream();
      GatherPicture.of(gathers).writePng(picture);
      try (OutputStream file = results.create(PICTURE)) {
        picture.writeTo(file);
      }
    } catch (LinkageError | AWTError e) {
      warnings.add(PICTURE + " is left out, as this Java lacks its image libraries: " + e);
    }
    return warnings;
  }

  /** Of the shape (gathers, receivers, samples). */
  public void writeNpy(OutputStream out) throws IOException {
    SeismogramPlan plan = gathers.plan();
    NpyWriter array =
        new NpyWriter(
            out, false, List.of(gathers.count(), plan.receivers().size(), plan.samples()));
    for (int gather = 0; gather < gathers.count(); gather++) {
      for (double value : gathers.traces(gather).data()) {
        array.put(value, 0);
      }
    }
    array.flush();
  }

  public void writeSegy(OutputStream out) throws IOException {
    SeismogramPlan plan = gathers.plan();
    List<String> notes =
        List.of(
            "Synthetic seismograms by hps. Time 0 is the wavelet's.",
            "%s gathers of %s traces, with %s samples %s s apart."
                .formatted(
                    gathers.count(),
                    plan.receivers().size(),
                    plan.samples(),
                    Formula.show(plan.interval())));
    SegyWriter segy =
        new SegyWriter(out, plan.receivers(), reach(), plan.samples(), plan.interval(), notes);
    List<@Nullable Vec> sources = plan.sources();
    for (int gather = 0; gather < gathers.count(); gather++) {
      segy.write(Objects.requireNonNullElse(sources.get(gather), Vec.ZERO), gathers.traces(gather));
    }
  }

  private double reach() {
    SeismogramPlan plan = gathers.plan();
    return Stream.concat(
            Stream.of(plan.receivers()),
            plan.shots().variants().stream().map(StudyVariant::sources))
        .flatMap(points -> Stream.of(points.x(), points.y()))
        .flatMapToDouble(Arrays::stream)
        .map(Math::abs)
        .max()
        .orElse(0);
  }

  /** What the array's indices stand for, and the frequencies that were solved. */
  private void writeAxes(OutputStream out) throws IOException {
    SeismogramPlan plan = gathers.plan();
    FourierSynthesis synthesis = plan.synthesis();
    ObjectMapper mapper = new ObjectMapper();
    ObjectNode json =
        mapper.createObjectNode().put("dt", plan.interval()).put("samples", plan.samples());
    json.putObject("frequencies")
        .put("from", synthesis.frequency(0).real())
        .put("to", synthesis.highest())
        .put("count", synthesis.count())
        .put("imaginary", synthesis.frequency(0).imag());
    json.putPOJO(
        "sources",
        plan.sources().stream().map(at -> at == null ? null : List.of(at.x(), at.y())).toList());
    PointList receivers = plan.receivers();
    json.putPOJO(
        "receivers",
        IntStream.range(0, receivers.size())
            .mapToObj(k -> List.of(receivers.x()[k], receivers.y()[k]))
            .toList());
    mapper.writer().without(JsonGenerator.Feature.AUTO_CLOSE_TARGET).writeValue(out, json);
    out.write('\n');
  }
}
