//! Finding the types that derive `Template`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Resolver;
use crate::Definition;
use crate::cargo::Target;
use crate::disk::real;
use crate::names::{Entry, Scope, World};
use crate::text::{File, ItemKind, Tokens};

/// A type that derives `Template`, as it stands in its file.
#[derive(Clone, Debug, PartialEq)]
pub struct PageSource {
    /// Its name.
    pub name: String,
    /// The file.
    pub file: PathBuf,
    /// The line of its name, counted from 1.
    pub line: usize,
    /// The whole item with its attributes, without the fields and variants that `#[cfg]` surely leaves out.
    pub text: String,
}

impl Resolver {
    /// A number that changes when any file does that was read for the package at `root`.
    pub fn revision(root: &Path) -> usize {
        let world = World::take(root);
        let revision = world.revision;
        world.keep();
        revision
    }

    /// The types that derive `Template` in all the crates of the package at `root`.
    pub fn pages(root: &Path) -> Vec<PageSource> {
        let world = World::take(root);
        let mut pages: Vec<PageSource> = Vec::new();
        for Definition { scope, item } in world.all_pages() {
            let (mut text, mut from) = (String::new(), item.whole.start);
            for absent in item.children().iter().filter(|child| scope.krate.guard(child).is_none()) {
                text += &item.file.text[from..absent.whole.start];
                from = absent.whole.end + usize::from(item.file.text[absent.whole.end..].starts_with(','));
            }
            text += &item.file.text[from..item.whole.end];
            let page = PageSource {
                name: item.name.clone(),
                file: item.file.path.clone(),
                line: item.file.line(item.offset),
                text,
            };
            if !pages.contains(&page) {
                pages.push(page);
            }
        }
        world.keep();
        pages
    }
}

impl World {
    /// The struct or enum `name` that is at `place`.
    pub(super) fn find_page(&self, name: &str, place: Option<(&Path, usize)>) -> Option<Definition> {
        // An editor may give no place, or one in a text that is not saved.
        let is_editor = self.invocation().is_none();
        let Some((path, line)) = place else {
            let pages = if is_editor { self.all_pages() } else { Vec::new() };
            return only(pages.into_iter().filter(|page| page.name() == name));
        };
        let path = real(path);
        let file = Arc::clone(&self.disk.read(&path)?.file);
        let on_line = offsets_on_line(&file, line, name);
        let offset = match on_line[..] {
            [offset] => offset,
            [] if is_editor => only(definitions_in(&file.text, 0, name))?,
            _ => return None,
        };
        let mut roots = self.own_roots(Some(&path));
        roots.find_map(|root| self.descend(&self.scope_of_file(&root, &file)?, &file, offset))
    }

    /// The crate that is being compiled, or else all of the package's, those nearest to `file` first.
    fn own_roots(&self, file: Option<&Path>) -> impl Iterator<Item = Arc<Scope>> {
        let mut targets = match self.invocation().and_then(|compiler| compiler.root.clone()) {
            Some(root) => vec![Target { name: String::new(), root }],
            None => self.packages.own.targets(&self.disk),
        };
        let shared =
            |target: &Target| file.map(|file| file.iter().zip(&target.root).take_while(|(a, b)| a == b).count());
        targets.sort_by_key(|target| std::cmp::Reverse(shared(target)));
        targets.into_iter().map(|target| self.own_root(Some(&target)))
    }

    /// The module that `file` is, or is included in. Modules that are named like a part of its path are tried first.
    fn scope_of_file(&self, root: &Arc<Scope>, file: &Arc<File>) -> Option<Arc<Scope>> {
        let stem = file.path.with_extension("");
        let (mut likely, mut others) = (Vec::<(Arc<Scope>, Entry)>::new(), Vec::new());
        let mut scope = Arc::clone(root);
        loop {
            if scope.files.iter().any(|its| {
                Arc::ptr_eq(its, file) || its.path.file_name() == file.path.file_name() && real(&its.path) == file.path
            }) {
                return Some(scope);
            }
            for entry in scope.entries.iter().filter(|entry| entry.item.kind == ItemKind::Module) {
                let list = if stem.iter().any(|part| *part == *entry.item.name) { &mut likely } else { &mut others };
                list.push((Arc::clone(&scope), entry.clone()));
            }
            let (parent, entry) = likely.pop().or_else(|| others.pop())?;
            scope = self.module(&parent, &entry);
        }
    }

    /// The struct or enum whose name is at `offset` of `file`, in `scope` or in a module or block in it.
    fn descend(&self, scope: &Arc<Scope>, file: &File, offset: usize) -> Option<Definition> {
        let is_around = |entry: &&Entry| entry.item.whole.contains(offset) && entry.item.file.text == file.text;
        let entry = scope.entries.iter().find(is_around)?;
        let inner = match entry.item.kind {
            ItemKind::Struct | ItemKind::Enum if entry.item.offset == offset => {
                return Some(Definition { scope: Arc::clone(scope), item: Arc::clone(&entry.item) });
            }
            ItemKind::MacroRules => return None,
            ItemKind::MacroCall if !entry.item.is_statement_macro() => return None,
            ItemKind::Module => self.module(scope, entry),
            ItemKind::Impl | ItemKind::Trait => {
                self.block(scope, entry, block_around(entry.item.contents(), offset)?.extent())
            }
            _ => self.block(scope, entry, block_around(entry.item.tokens(entry.item.whole), offset)?.extent()),
        };
        self.descend(&inner, file, offset)
    }

    fn all_pages(&self) -> Vec<Definition> {
        let (mut pages, mut waiting): (Vec<Definition>, Vec<_>) = (Vec::new(), self.own_roots(None).collect());
        waiting.reverse();
        while let Some(scope) = waiting.pop() {
            waiting.extend(self.modules_in(&scope));
            for file in scope.files.iter().filter(|file| file.text.contains("Template")) {
                let found = definitions_in(&file.text, 0, "").filter_map(|offset| self.descend(&scope, file, offset));
                for page in found.filter(|found| {
                    found.derives().iter().any(|&(name, applies)| name == "Template" && applies != Some(false))
                }) {
                    if !pages.iter().any(|known| Arc::ptr_eq(&known.item, &page.item)) {
                        pages.push(page);
                    }
                }
            }
        }
        pages
    }
}

fn only<T>(mut all: impl Iterator<Item = T>) -> Option<T> {
    all.next().filter(|_| all.next().is_none())
}

/// What the outermost braces around `offset` hold.
fn block_around(mut tokens: Tokens<'_>, offset: usize) -> Option<Tokens<'_>> {
    loop {
        let group =
            tokens.find(|token| token.end() > offset).filter(|token| token.is_group() && token.start < offset)?;
        tokens = group.inside();
        if group.first == b'{' {
            return Some(tokens);
        }
    }
}

fn offsets_on_line(file: &File, line: usize, name: &str) -> Vec<usize> {
    let text = file.text.split('\n').nth(line.saturating_sub(1)).unwrap_or_default();
    definitions_in(text, text.as_ptr().addr().saturating_sub(file.text.as_ptr().addr()), name).collect()
}

/// Where a name follows `struct` or `enum` in `text`, which is at `start` in its file. An empty `name` is any.
fn definitions_in<'a>(text: &'a str, start: usize, name: &'a str) -> impl Iterator<Item = usize> + 'a {
    ["struct", "enum"].into_iter().flat_map(move |keyword| {
        text.match_indices(keyword).filter_map(move |(at, _)| {
            let after = at + keyword.len();
            let next = Tokens::of(&text[after..]).next_if(|next| next.start > 0 && next.is_word())?;
            (name.is_empty() || next.name() == name).then_some(start + after + next.start)
        })
    })
}
