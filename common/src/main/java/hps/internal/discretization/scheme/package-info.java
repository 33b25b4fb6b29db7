/** The one interface over the discretizations of the plane and of space. */
package hps.internal.discretization.scheme;
