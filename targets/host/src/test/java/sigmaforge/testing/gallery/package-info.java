/** Models that together use every feature, compiled once under many recipes, and calls to drive them with. */
package sigmaforge.testing.gallery;
