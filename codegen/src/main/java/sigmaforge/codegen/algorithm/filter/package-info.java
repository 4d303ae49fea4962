/** The families of filters that a recipe can choose, and the Gaussian filter, written once for all methods, forms and modifiers. */
package sigmaforge.codegen.algorithm.filter;
