/** Right-hand sides: loads, boundary data, and point sources by subtraction. */
package hps.internal.discretization.load;
