/** What to solve: a {@link hps.problem.Problem}, read from a file or put together in code. */
package hps.problem;
