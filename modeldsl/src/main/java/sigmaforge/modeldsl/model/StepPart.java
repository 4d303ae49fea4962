package sigmaforge.modeldsl.model;

import sigmaforge.modeldsl.graph.Expr;

/**
 * The symbols for the part of a sample's interval that one step covers, where a reading or a stale input has cut it. An
 * accumulated input stands for the whole interval's amount, and the step's equations take their share of it.
 *
 * @param share of the interval; 1 for a step that is not cut
 * @param before the share that earlier steps have covered
 */
public record StepPart(Expr share, Expr before) {}
