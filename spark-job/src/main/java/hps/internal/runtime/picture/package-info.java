/** Draws fields as figures, without a display or the machine's fonts. */
package hps.internal.runtime.picture;
