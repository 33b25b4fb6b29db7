package hps.internal.discretization.adjoint;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.load.LoadCase;
import java.io.Serializable;
import java.util.List;

/**
 * The problem at another value of one unknown number, on a mesh with the same leaves. A number may
 * stand anywhere in a problem, so each leaf's equations are differenced by it. No solve is.
 *
 * @param entry the number's place in the model
 * @param weight of this problem in the difference
 * @param volume as in {@link SurveyBlock}
 */
public record NearProblem(
    int entry, double weight, DiscreteOperator discretization, List<LoadCase> cases, double volume)
    implements Serializable {}
