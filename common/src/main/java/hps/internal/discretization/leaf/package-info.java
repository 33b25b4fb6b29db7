/** One leaf: its collocation equations, its boundary map, and solves on it. */
package hps.internal.discretization.leaf;
