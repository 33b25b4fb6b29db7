/** A checked problem as plain records: what the readers produce and the solver consumes. */
package hps.internal.input.model;
