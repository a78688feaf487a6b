//! What a computed string can be.

use std::rc::Rc;

use super::Val;

/// Globs that a string is sure to match one of. They tell which templates a computed name can mean.
pub type Patterns = Rc<[String]>;

/// More possibilities than this are not worth keeping apart.
const MAX_PATTERNS: usize = 64;

pub fn any_text() -> Patterns {
    Rc::new(["*".to_owned()])
}

/// Whether a string that matches `pattern` can be `name`. Its `*` stands for any text, slashes too.
pub fn may_spell(pattern: &str, name: &str) -> bool {
    twig_core::load::glob_matches(&pattern.replace('*', "**"), name)
}

/// What any one of `values` can be as text.
pub fn either<'a>(values: impl IntoIterator<Item = &'a Val>) -> Patterns {
    let all: Patterns = values.into_iter().flat_map(|value| value.patterns().to_vec()).collect();
    if all.len() > MAX_PATTERNS { any_text() } else { all }
}

/// What `parts` can be when joined.
pub fn joined(parts: &[Val]) -> Patterns {
    let mut all = vec![String::new()];
    for part in parts {
        let endings = part.patterns();
        if all.len() * endings.len() > MAX_PATTERNS || all.iter().any(|start| start.len() > 1024) {
            return any_text();
        }
        all = all.iter().flat_map(|start| endings.iter().map(move |ending| format!("{start}{ending}"))).collect();
    }
    all.into()
}
