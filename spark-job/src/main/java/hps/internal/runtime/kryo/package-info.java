/** How Kryo ships the elements of our RDDs. */
package hps.internal.runtime.kryo;
