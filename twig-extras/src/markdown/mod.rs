//! CommonMark to HTML, and back.

mod from_html;
mod to_html;

pub use from_html::{Style, from_html};
pub use to_html::to_html;
