/** What all generated code promises. docs/testing.md says which recipes each promise is checked on. */
package sigmaforge.filters.promises;
