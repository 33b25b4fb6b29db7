/** Hierarchical matrices with off-diagonal blocks of low rank (HODLR), and their arithmetic. */
package hps.internal.elimination.hodlr;
