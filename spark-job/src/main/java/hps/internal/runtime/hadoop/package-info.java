/** Input files on any Hadoop file system. */
package hps.internal.runtime.hadoop;
