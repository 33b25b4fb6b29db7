/** Plans the build of a discretization, and predicts the cost of its solves. */
package hps.internal.runtime.cost;
