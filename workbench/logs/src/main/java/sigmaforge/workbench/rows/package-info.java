/** What a filter is driven with, whether it comes from logs or from a scenario. */
package sigmaforge.workbench.rows;
