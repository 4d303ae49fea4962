/** The names that recipes use, with their arguments and what they stand for. */
package sigmaforge.codegen.recipe;
