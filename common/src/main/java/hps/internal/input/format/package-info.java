/** Readers of users' data files: text, point lists and sampled grids. */
package hps.internal.input.format;
