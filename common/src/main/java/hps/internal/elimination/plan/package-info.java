/** What a build will cost, and how to lay it out on the cluster. */
package hps.internal.elimination.plan;
