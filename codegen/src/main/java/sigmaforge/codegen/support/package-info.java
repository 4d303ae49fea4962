/** What the generator's stages share and that is no stage itself: progress reports, the user's cache folder, and the timing of inputs. */
package sigmaforge.codegen.support;
