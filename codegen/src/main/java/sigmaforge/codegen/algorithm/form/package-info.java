/** How a filter carries its uncertainty and fuses a reading: by covariance or information, whole or as a factor. */
package sigmaforge.codegen.algorithm.form;
