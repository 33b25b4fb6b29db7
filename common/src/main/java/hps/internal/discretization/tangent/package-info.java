/** Linear functions of a change of the model, which apply forward and transposed. */
package hps.internal.discretization.tangent;
