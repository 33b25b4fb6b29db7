/** A merge too large for one task, on panels of columns. */
package hps.internal.elimination.tile;
