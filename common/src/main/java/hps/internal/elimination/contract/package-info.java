/** All that the elimination asks of a discretization. Start at LeafSet. */
package hps.internal.elimination.contract;
