/** A substep of continuous time, as the moments of a step that every form can take. */
package sigmaforge.codegen.algorithm.flow;
