/** Holds only the type of a verdict's RMSEs, since programs written against release 0.1.0 may name it. */
package sigmaforge.targets.host.replay;
