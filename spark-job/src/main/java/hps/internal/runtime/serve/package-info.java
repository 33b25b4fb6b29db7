/** The HTTP service that keeps built solvers and answers solves. */
package hps.internal.runtime.serve;
