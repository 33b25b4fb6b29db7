/** Where a leaf lies in the plane: boxes, parameter maps and absorbing layers. */
package hps.internal.discretization.geometry;
