/** The command line: a class for each command, and what they share. */
package hps.internal.runtime.cli;
