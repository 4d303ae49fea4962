/** Continuous time, against closed forms and the moment equations as printed. */
package sigmaforge.filters.flow;
