//! The buffer that pages are rendered into.
