/** Results as CSV files and as aligned tables for a terminal. */
package sigmaforge.workbench.text;
