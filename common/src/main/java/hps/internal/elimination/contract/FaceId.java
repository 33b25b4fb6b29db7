package hps.internal.elimination.contract;

import java.io.Serializable;

/** Names a face, which at most two leaves share. Both must give equal ids. */
public interface FaceId extends Serializable {}
