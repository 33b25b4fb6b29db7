/** The tree of operators as RDDs: its build, and the passes through it. */
package hps.internal.runtime.tree;
