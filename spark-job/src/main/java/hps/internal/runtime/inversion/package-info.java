/** Derivatives of a survey's data by the model on Spark, and the search for the model. */
package hps.internal.runtime.inversion;
