/** What the suite's tests share: files, recipes, and filters compiled from model text. */
package sigmaforge.testing;
