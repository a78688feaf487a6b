//! The derive macro of twig-rs.
