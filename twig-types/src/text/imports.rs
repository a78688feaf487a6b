//! The names that a `use` brings in.

use super::items::Item;
use super::tokens::Tokens;

/// One leaf of a `use` tree.
#[derive(Clone, Debug, Default)]
pub struct Import {
    /// Whether it starts with `::`.
    pub rooted: bool,
    pub path: Vec<String>,
    /// The name that it binds, which may be `_`. A glob has none.
    pub name: Option<String>,
    /// Whether it is the `self` of `a::{self}`, which brings in no value.
    pub is_self: bool,
}

impl Item {
    pub fn imports(&self) -> Vec<Import> {
        let mut imports = Vec::new();
        read_tree(self.head(), Import::default(), 0, &mut imports);
        imports
    }
}

fn read_tree(mut tokens: Tokens, mut import: Import, depth: usize, imports: &mut Vec<Import>) {
    while let Some(token) = tokens.next() {
        match token.text {
            "::" => import.rooted |= import.path.is_empty(),
            "*" => return imports.push(import),
            "as" => import.name = tokens.next().map(|name| name.name().to_owned()),
            "self" if !import.path.is_empty() => import.is_self = true,
            _ if token.is_word() => import.path.push(token.name().to_owned()),
            _ if token.is_group() && depth < 32 => {
                return token
                    .inside()
                    .list()
                    .into_iter()
                    .for_each(|tree| read_tree(tree, import.clone(), depth + 1, imports));
            }
            _ => return,
        }
    }
    if let Some(last) = import.path.last() {
        import.name.get_or_insert_with(|| last.clone());
        imports.push(import);
    }
}
