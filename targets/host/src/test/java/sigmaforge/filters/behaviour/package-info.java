/** What a caller of a generated filter sees, against closed forms. */
package sigmaforge.filters.behaviour;
