/** Numbers and matrices as bytes, in the pieces of a store and in NumPy files. */
package hps.internal.numerics.encoding;
