/** Functions of position: parsed, folded, differentiated and evaluated on arrays of points. */
package hps.internal.input.formula;
