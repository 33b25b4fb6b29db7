/** The one merge: two boxes become one by eliminating the faces they share. */
package hps.internal.elimination.merge;
