//! The derive on types that it reads: from another crate, from the ecosystem, and behind every kind of name.

mod ecosystem;
mod matching;
mod mixing;
mod placement;
mod standing_for;
mod unread;
