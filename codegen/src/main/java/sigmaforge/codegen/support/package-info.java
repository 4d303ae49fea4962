/** How long work tells whoever is waiting for it how far it has come. */
package sigmaforge.codegen.support;
