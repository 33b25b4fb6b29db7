/** The one merge: two boxes become one by eliminating the edges they share. */
package hps.internal.merge;
