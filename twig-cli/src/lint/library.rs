//! Loads each template once, and says how templates are related.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{HashMap, HashSet, hash_map};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use twig_core::analyze::ir::{Entry, Expr, ExprKind, Module, Name, Target};
use twig_core::analyze::link::Linked;
use twig_core::analyze::walk::{Walk, walk_expr};
use twig_core::config::Config;
use twig_core::load::Files;
use twig_core::{Error, Result, analyze, syntax};

use crate::inputs;
use crate::repair::Repaired;

/// A template file.
pub(super) struct File {
    /// The template, then the body of each `embed` in it. There are none if it cannot be parsed.
    pub modules: Vec<Arc<Module>>,
    /// Whether tags were left out of them, which may set any variable.
    pub has_unknown_tags: bool,
    /// Its own faults, until they are taken to be reported.
    pub errors: Cell<Option<Vec<Error>>>,
}

/// The modules of the files that had no fault, for a later check with the same settings.
#[derive(Default)]
pub(crate) struct Memo(RefCell<HashMap<PathBuf, Vec<Arc<Module>>>>);

/// The templates of a project.
pub(super) struct Library<'a> {
    config: &'a Config,
    memo: &'a Memo,
    files: Files,
    by_path: RefCell<HashMap<PathBuf, Rc<File>>>,
    by_name: RefCell<HashMap<String, Option<Rc<File>>>>,
    linked: RefCell<HashMap<*const Module, Option<Arc<Linked>>>>,
    families: OnceCell<Vec<Family>>,
}

/// A template with all those that it extends or uses, directly or not.
#[derive(Default)]
pub(super) struct Family {
    pub members: Vec<Arc<Module>>,
    /// Whether a parent is computed, missing or broken, so that there may be more.
    pub open: bool,
    blocks: OnceCell<HashSet<Name>>,
    printed: OnceCell<Option<HashSet<Name>>>,
}

impl Family {
    /// The name of the template that it starts from.
    pub fn name(&self) -> &str {
        self.members.first().map_or("", |member| member.source.name())
    }

    pub fn has(&self, module: &Arc<Module>) -> bool {
        self.members.iter().any(|member| Arc::ptr_eq(member, module))
    }

    /// The names of the members' blocks, and those that `use` gives them.
    pub fn blocks(&self) -> &HashSet<Name> {
        self.blocks.get_or_init(|| {
            let own = self.members.iter().flat_map(|member| &member.blocks).map(|block| &block.name);
            let aliases = self.members.iter().flat_map(|member| &member.uses).flat_map(|tag| &tag.aliases);
            own.chain(aliases.map(|(_, alias)| alias)).cloned().collect()
        })
    }

    /// Whether a member prints the block `name`, or one whose name is computed.
    pub fn may_print(&self, name: &str) -> bool {
        let printed = self.printed.get_or_init(|| {
            let mut names = Vec::new();
            for member in &self.members {
                each_expr(member, |expr| {
                    if let ExprKind::Block { name, .. } = &expr.kind {
                        names.push(name.as_text().cloned());
                    }
                });
            }
            names.into_iter().collect()
        });
        printed.as_ref().is_none_or(|names| names.contains(name))
    }
}

impl<'a> Library<'a> {
    pub fn new(config: &'a Config, memo: &'a Memo) -> Self {
        let files = Files::new(config);
        Self {
            config,
            memo,
            files,
            by_path: RefCell::default(),
            by_name: RefCell::default(),
            linked: RefCell::default(),
            families: OnceCell::new(),
        }
    }

    pub fn file(&self, path: &Path) -> Rc<File> {
        let key = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        self.by_path.borrow_mut().entry(key).or_insert_with(|| Rc::new(self.read(path))).clone()
    }

    fn read(&self, path: &Path) -> File {
        let (name, options) = (inputs::shown(path), &self.config.options);
        let unparsed = |errors| File { modules: Vec::new(), has_unknown_tags: false, errors: Cell::new(Some(errors)) };
        let source = match self.files.read(&name, path) {
            Ok(source) => source,
            Err(error) => return unparsed(vec![error.at_position(&name, 1, 1)]),
        };
        if let Some(modules) = self.memo.0.borrow().get(path).filter(|known| known[0].source.text() == source.text()) {
            return File { modules: modules.clone(), ..unparsed(Vec::new()) };
        }
        let (template, unknown) = syntax::parse_past_unknown_tags(&source, &options.syntax, &options.vocabulary);
        let Some(template) = template else { return unparsed(Repaired::new(&source, options).errors) };
        let (module, mut errors) = analyze::recovering(Arc::new(source), &template, options);
        let has_unknown_tags = !unknown.is_empty();
        errors.extend(unknown);
        let modules = with_embeds(Arc::new(module));
        self.memo.0.borrow_mut().extend(errors.is_empty().then(|| (path.to_owned(), modules.clone())));
        File { modules, has_unknown_tags, errors: Cell::new(Some(errors)) }
    }

    /// The file that `from` means by `name`.
    pub fn named(&self, name: &str, from: &Module) -> Option<Rc<File>> {
        // A file is named by its path here, so that is also what `_self` gives.
        if let Some(path) = from.source.path().filter(|_| name == from.source.name()) {
            return Some(self.file(path));
        }
        let find = || self.files.find(name).ok().flatten().map(|path| self.file(&path));
        self.by_name.borrow_mut().entry(name.to_owned()).or_insert_with(find).clone()
    }

    pub fn not_found(&self, name: &str) -> Error {
        self.files.not_found(name)
    }

    /// The template that `from` means by `name`, if it can be parsed.
    pub fn module(&self, name: &str, from: &Module) -> Option<Arc<Module>> {
        self.named(name, from)?.modules.first().cloned()
    }

    /// Each template that `expr` can name, or nothing if that is not known.
    pub fn choices(&self, expr: &Expr, from: &Module) -> Option<Vec<Arc<Module>>> {
        if let ExprKind::Conditional(_, then, otherwise) = &expr.kind {
            return Some([self.choices(then, from)?, self.choices(otherwise, from)?].concat());
        }
        let first = literal_names(expr)?.into_iter().find_map(|name| self.named(name, from))?;
        Some(vec![first.modules.first()?.clone()])
    }

    /// `roots` and their ancestors. With `None` for roots that are not known, the family is open.
    pub fn family(&self, roots: Option<Vec<Arc<Module>>>) -> Family {
        let mut family = Family { open: roots.is_none(), ..Family::default() };
        let (mut queue, mut seen) = (roots.unwrap_or_default(), HashSet::new());
        while let Some(module) = queue.pop() {
            if seen.insert(Arc::as_ptr(&module)) {
                let above = self.above(&module);
                family.open |= above.is_none();
                queue.extend(above.into_iter().flatten());
                family.members.push(module);
            }
        }
        family
    }

    /// The templates that `module` extends or uses directly, if all are known.
    pub fn above(&self, module: &Module) -> Option<Vec<Arc<Module>>> {
        let parents = module.parent.as_ref().map_or(Some(Vec::new()), |parent| self.choices(parent, module))?;
        module.uses.iter().map(|tag| self.module(&tag.template, module)).chain(parents.into_iter().map(Some)).collect()
    }

    /// `module` with its `use` tags resolved, or the fault in one of them. If the fault lies in another template,
    /// there is neither.
    pub fn link(&self, module: &Arc<Module>) -> Option<Result<Arc<Linked>>> {
        let used_by = |user: &Arc<Module>| -> Vec<_> {
            user.uses.iter().filter_map(|tag| Some((self.module(&tag.template, user)?, false))).collect()
        };
        // The innermost come first, so a chain of any length needs no stack.
        let mut pending = used_by(module);
        while let Some((next, is_ready)) = pending.pop() {
            let key = Arc::as_ptr(&next);
            if is_ready {
                let linked = self.link_to_known(&next).and_then(Result::ok);
                self.linked.borrow_mut().insert(key, linked);
            } else if let hash_map::Entry::Vacant(entry) = self.linked.borrow_mut().entry(key) {
                // Until it is done it counts as faulty, which ends a cycle.
                entry.insert(None);
                pending.push((next.clone(), true));
                pending.extend(used_by(&next));
            }
        }
        self.link_to_known(module)
    }

    fn link_to_known(&self, module: &Arc<Module>) -> Option<Result<Arc<Linked>>> {
        let known = |name| self.linked.borrow().get(&Arc::as_ptr(&self.module(name, module)?))?.clone();
        let mut used = module.uses.iter().map(|tag| known(&tag.template)).collect::<Option<Vec<_>>>()?.into_iter();
        let linked =
            Linked::new(module.clone(), &mut |tag, _| used.next().ok_or_else(|| self.not_found(&tag.template)));
        Some(linked.map(Arc::new))
    }

    /// The shortest chain of `extends` and `use` that leads from one of `roots` to `goal`, if there is one.
    pub fn chain_to(&self, goal: &Arc<Module>, roots: Vec<Arc<Module>>) -> Option<Vec<Arc<Module>>> {
        let mut seen: HashSet<_> = roots.iter().map(Arc::as_ptr).collect();
        // Each with the position of the template that led to it.
        let mut reached: Vec<(_, Option<usize>)> = roots.into_iter().map(|root| (root, None)).collect();
        let mut next = 0;
        while !Arc::ptr_eq(&reached.get(next)?.0, goal) {
            let above = self.above(&reached[next].0).into_iter().flatten();
            reached.extend(above.filter(|other| seen.insert(Arc::as_ptr(other))).map(|other| (other, Some(next))));
            next += 1;
        }
        let backwards: Vec<_> = std::iter::successors(Some(next), |&at| reached[at].1).collect();
        Some(backwards.into_iter().rev().map(|at| reached[at].0.clone()).collect())
    }

    /// The families in the whole project that `module` is part of, or may be.
    pub fn families_with<'s>(&'s self, module: &'s Arc<Module>) -> impl Iterator<Item = &'s Family> {
        let families = self.families.get_or_init(|| {
            let is_template =
                |name: &String| Path::new(name).extension() == Path::new(module.source.name()).extension();
            let paths = self.files.names().into_iter().filter(is_template).map(|name| self.files.find(&name));
            paths.filter_map(Result::ok).flatten().for_each(|path| drop(self.file(&path)));
            let modules: Vec<_> = self.by_path.borrow().values().flat_map(|file| file.modules.clone()).collect();
            modules.into_iter().map(|module| self.family(Some(vec![module]))).collect()
        });
        families.iter().filter(|family| family.open || family.has(module))
    }
}

/// The names in a literal, or in a list of literals.
pub(super) fn literal_names(expr: &Expr) -> Option<Vec<&Name>> {
    match &expr.kind {
        ExprKind::Array(entries) => {
            entries.iter().map(|entry| if let Entry::Item(item) = entry { item.as_text() } else { None }).collect()
        }
        _ => expr.as_text().map(|name| vec![name]),
    }
}

/// Calls `visit` for every expression in a module's top level, blocks and macros, outer ones first.
pub(super) fn each_expr<'m>(module: &'m Module, visit: impl FnMut(&'m Expr)) {
    struct Each<F>(F);
    impl<'m, F: FnMut(&'m Expr)> Walk<'m> for Each<F> {
        fn expr(&mut self, expr: &'m Expr) {
            self.0(expr);
            walk_expr(self, expr);
        }
    }
    let mut each = Each(visit);
    each.body(&module.body);
    module.blocks.iter().for_each(|block| each.body(&block.body));
    module.macros.iter().for_each(|definition| each.body(&definition.body));
}

fn with_embeds(module: Arc<Module>) -> Vec<Arc<Module>> {
    let mut modules = vec![module.clone()];
    each_expr(&module, |expr| {
        if let ExprKind::Include(include) = &expr.kind
            && let Target::Embedded(embedded) = &include.target
        {
            modules.extend(with_embeds(embedded.clone()));
        }
    });
    modules
}
