/** Turns a problem, from a file or from code, into a checked study. */
package hps.internal.input.reader;
