/** What the Python package calls through Py4J: the API, with bulk arrays and cancellation. */
package hps.internal.runtime.bridge;
