/** A plain Gaussian filter on dense matrices, which shares nothing with the generator and is its reference. */
package sigmaforge.testing.textbook;
