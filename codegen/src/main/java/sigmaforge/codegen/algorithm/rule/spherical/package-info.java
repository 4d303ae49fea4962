/** Rules of degree 3 and 5 whose points are a few symmetric figures about the centre. */
package sigmaforge.codegen.algorithm.rule.spherical;
