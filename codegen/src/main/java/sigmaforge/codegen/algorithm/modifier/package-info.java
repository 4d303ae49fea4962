/** Changes to the Gaussian filter that go with any method and any form. */
package sigmaforge.codegen.algorithm.modifier;
