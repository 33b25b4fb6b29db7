/** The predicted cost of a whole problem, for people and for scripts. */
package hps.internal.runtime.plan;
