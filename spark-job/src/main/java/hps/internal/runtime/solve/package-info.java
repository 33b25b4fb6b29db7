/** Solves a block of cases on a built mesh, refines it and judges its accuracy. */
package hps.internal.runtime.solve;
