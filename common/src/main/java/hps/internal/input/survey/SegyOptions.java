package hps.internal.input.survey;

import hps.internal.input.signal.Wavelet;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How SEG-Y gathers are read. Each part may be null.
 *
 * @param wavelet by whose spectrum the traces' spectra are divided
 * @param sources without them, x is the header's X and y the depth; likewise for the receivers
 */
public record SegyOptions(
    @Nullable Wavelet wavelet,
    @Nullable StationFormulas sources,
    @Nullable StationFormulas receivers)
    implements Serializable {
  static final SegyOptions NONE = new SegyOptions(null, null, null);
}
