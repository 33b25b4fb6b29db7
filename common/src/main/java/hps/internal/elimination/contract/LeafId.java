package hps.internal.elimination.contract;

import java.io.Serializable;

/** Names a leaf. Only the {@link LeafSet} that made it can tell where the leaf lies. */
public interface LeafId extends Serializable {}
