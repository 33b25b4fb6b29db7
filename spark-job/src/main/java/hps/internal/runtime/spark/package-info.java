/** Spark's settings, resources, jobs and failures. */
package hps.internal.runtime.spark;
