/** The language server and the TextMate grammar, as an editor meets them. */
package sigmaforge.tools.cli.editor;
