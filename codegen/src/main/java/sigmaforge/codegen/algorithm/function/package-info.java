/** A step or a sensor as a plain function of errors and noise, with its angles and quaternions dealt with once. */
package sigmaforge.codegen.algorithm.function;
