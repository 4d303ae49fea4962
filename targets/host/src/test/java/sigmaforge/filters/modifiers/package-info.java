/** The forms and modifiers: against their papers' formulas and figures, and in every combination. */
package sigmaforge.filters.modifiers;
