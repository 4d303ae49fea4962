/** A plain Gaussian filter on dense matrices, which shares nothing with the generator and judges it. */
package sigmaforge.testing.textbook;
