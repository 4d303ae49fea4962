/** The Gaussian filter, written once: a method, a form and modifiers become the routines of a generated class. */
package sigmaforge.codegen.algorithm.filter;
