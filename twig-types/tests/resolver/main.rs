//! Each test writes a small workspace and asks about the type `Page` in it. No compiler runs.

mod access;
mod crates;
mod members;
mod names;
mod workspace;
