/** From an operator to factors that can be trusted: the mesh, the kind of map and the store. */
package hps.internal.runtime.build;
