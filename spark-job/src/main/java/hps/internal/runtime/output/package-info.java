/** Writes a run's results to a folder, in the formats that other tools read. */
package hps.internal.runtime.output;
