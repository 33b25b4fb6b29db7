/** The benchmarks behind {@code docs/performance.md}. */
package hps.internal.runtime.bench;
