/** The files of a store of operators, in the format that docs/stores.md describes. */
package hps.internal.store;
