//! Tests of the code generator that need no compiler.

mod contextual;
mod expansions;
mod layers;
