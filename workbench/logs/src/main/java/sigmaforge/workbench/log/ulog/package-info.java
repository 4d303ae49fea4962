/** PX4's ULog format, with a table for each topic. */
package sigmaforge.workbench.log.ulog;
