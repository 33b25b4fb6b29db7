/** How Spark is set up for the solver: its settings and its serializers. */
package hps.internal.spark;
