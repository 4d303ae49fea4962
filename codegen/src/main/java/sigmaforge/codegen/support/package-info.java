/** What the generator's stages share and that is no stage itself: progress reports, and the user's cache folder. */
package sigmaforge.codegen.support;
