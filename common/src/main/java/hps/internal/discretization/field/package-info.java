/** The computed field, and its values and gradients at any points. */
package hps.internal.discretization.field;
