/** Models that together use every feature, compiled once under every recipe, and calls to drive them with. */
package sigmaforge.testing.gallery;
