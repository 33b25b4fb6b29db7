/** Wavelets, their spectra, and the frequencies from which traces in time are summed. */
package hps.internal.input.signal;
