/** From a checked problem to its fields: the choice of maps and mesh, and blocks of cases. */
package hps.internal.engine;
