/** Seismograms: traces in time from the results of a sweep, their errors and their files. */
package hps.internal.runtime.seismogram;
