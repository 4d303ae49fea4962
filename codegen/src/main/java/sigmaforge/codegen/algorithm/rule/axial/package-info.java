/** Rules whose points lie on the axes, so that each is the mean plus a multiple of one column of the factor. */
package sigmaforge.codegen.algorithm.rule.axial;
