package hps.internal.discretization.adjoint;

import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.List;

/**
 * What the derivative needs of a forward solve on a subtree. Each leaf's incoming data stand for
 * its field, which takes several times the room.
 */
public record SubtreeWave(SubtreeDrive drive, List<Matrix> incoming, List<Readings> readings)
    implements Serializable {}
