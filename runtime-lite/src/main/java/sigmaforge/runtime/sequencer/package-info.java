/** Turns stamped samples into calls of a filter, by the same rules for a log as on a device. It is not API. */
package sigmaforge.runtime.sequencer;
