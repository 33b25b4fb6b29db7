/** Finds the interfaces of a problem, and fills the space around curved ones with elements. */
package hps.internal.discretization.fitting;
