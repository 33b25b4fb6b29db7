package hps.internal.input.survey;

import hps.internal.input.shape.PointList;
import java.util.List;

/**
 * Data that match a problem.
 *
 * @param points all receivers: {@code output.points} if the problem has them
 * @param gathers one for each case of the study, in order; some may be empty
 */
public record ObservedData(PointList points, List<Gather> gathers, List<String> warnings) {}
