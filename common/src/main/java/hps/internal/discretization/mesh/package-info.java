/** The leaves, their edges, and their division among tasks. */
package hps.internal.discretization.mesh;
