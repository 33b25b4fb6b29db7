/** How far a computed field is from the true one, without knowing the true one. */
package hps.internal.discretization.estimate;
