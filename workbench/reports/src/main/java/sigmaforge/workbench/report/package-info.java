/** One HTML page that needs no network: findings in words, then tables and charts. */
package sigmaforge.workbench.report;
