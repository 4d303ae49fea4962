/** Every method of the catalogue as a generated filter, and the experiments of its paper. */
package sigmaforge.filters.methods;
