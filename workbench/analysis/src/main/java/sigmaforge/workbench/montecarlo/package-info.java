/** What {@code compare} and {@code choose} share: simulated runs, scoring many of them at once, and timing a filter. */
package sigmaforge.workbench.montecarlo;
