/** Delimited text as people and spreadsheets save it. */
package sigmaforge.workbench.log.csv;
