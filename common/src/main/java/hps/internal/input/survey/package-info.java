/** Reads observed data in the forms that surveys have, and matches them to a problem's cases. */
package hps.internal.input.survey;
