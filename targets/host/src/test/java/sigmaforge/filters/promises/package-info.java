/** What all generated code promises, over every recipe and every feature. */
package sigmaforge.filters.promises;
