package hps.internal.model;

import java.io.Serializable;
import java.util.List;

/** All that a build depends on. The conditions cover every side. */
public record Operator(
    Domain domain, MeshRequest mesh, Equation equation, List<Condition> conditions, Origins origins)
    implements Serializable {}
