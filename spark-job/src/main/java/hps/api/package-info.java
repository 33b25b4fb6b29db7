/**
 * The solver's public API: build once with {@link hps.api.Hps}, then solve as often as needed.
 *
 * <p>Problems are described by {@link hps.problem}, and refusals are the exceptions of {@link
 * hps.error}. Everything under {@code hps.internal} may change in any release.
 */
package hps.api;
