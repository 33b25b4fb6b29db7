/**
 * The derivative of the data by the model, leaf by leaf: the passes of its product and of its
 * adjoint.
 */
package hps.internal.discretization.adjoint;
