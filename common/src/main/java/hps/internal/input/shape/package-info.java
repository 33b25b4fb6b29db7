/** Curves in the plane, and the shapes that they bound. */
package hps.internal.input.shape;
