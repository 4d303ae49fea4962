/** The examples and the manual's models, on their own scenarios and on real recordings. */
package sigmaforge.tools.cli.examples;
