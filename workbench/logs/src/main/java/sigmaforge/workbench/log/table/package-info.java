/** What every log format is read as: named columns of numbers, and a time for each row. */
package sigmaforge.workbench.log.table;
