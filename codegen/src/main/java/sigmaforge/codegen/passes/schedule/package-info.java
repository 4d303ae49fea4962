/** Puts a routine's operations in order, and cuts them into methods that the JIT will compile. */
package sigmaforge.codegen.passes.schedule;
