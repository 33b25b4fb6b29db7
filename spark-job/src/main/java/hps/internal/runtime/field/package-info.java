/** Fields as values: solutions, formulas, and their sums and products. */
package hps.internal.runtime.field;
