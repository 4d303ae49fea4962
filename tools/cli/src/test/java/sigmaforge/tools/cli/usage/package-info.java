/** The commands that run on the workstation, as a user calls them. */
package sigmaforge.tools.cli.usage;
