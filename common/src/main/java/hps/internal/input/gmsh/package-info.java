/** Reads Gmsh's mesh files, and checks that their elements tile a region of the plane. */
package hps.internal.input.gmsh;
