//! Templates as the responses of web frameworks.

/// Implements each enabled framework's trait for a template.
#[doc(hidden)]
#[macro_export]
macro_rules! __twig_web_responses {
    ($($any:tt)*) => {};
}
