/** Generates offline functions that say how likely a reading or a step is. No filter includes them. */
package sigmaforge.codegen.offline.density;
