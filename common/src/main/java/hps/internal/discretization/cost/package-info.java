/** The sizes of a mesh's leaves and boxes, for the planner. */
package hps.internal.discretization.cost;
