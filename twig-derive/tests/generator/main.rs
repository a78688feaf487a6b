//! Tests of the code generator that need no compiler.

mod expansions;
mod layers;
