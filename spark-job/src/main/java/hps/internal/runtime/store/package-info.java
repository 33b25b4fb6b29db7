/** Operators in a folder; docs/contributing/store-format.md gives the format. */
package hps.internal.runtime.store;
