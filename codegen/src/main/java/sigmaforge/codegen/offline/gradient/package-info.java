/** Offline filters that score a log, and carry the derivative of their own recursion in the params. */
package sigmaforge.codegen.offline.gradient;
