//! How the page's code can write a type.

use std::sync::Arc;

use super::Resolver;
use crate::names::{Answer, Meaning, Namespace};
use crate::{Bounded, Definition, Kind, Opaque, Type};

impl Resolver {
    /// How `ty` is written in a method of the page, so that rustc can confirm it. A part that is unknown or cannot be
    /// named there is `_`, and so is each lifetime. `None` if nothing else would be left.
    pub fn spell(&self, ty: &Type) -> Option<String> {
        let part = |ty: &Type| self.spell(ty).unwrap_or_else(|| "_".to_owned());
        Some(match ty.kind() {
            Kind::Primitive(_) | Kind::Str => format!("::core::primitive::{ty}"),
            Kind::Reference { mutable, target } => format!("&{}{}", if *mutable { "mut " } else { "" }, part(target)),
            Kind::Slice(item) => format!("[{}]", part(item)),
            Kind::Array(item, length) => format!("[{}; {}]", part(item), part(length)),
            Kind::Tuple(members) => {
                format!("({})", members.iter().map(|member| part(member) + ",").collect::<String>())
            }
            Kind::Defined(definition, arguments) => {
                let parameters = definition.item.head().angled().list();
                let lifetimes = parameters.iter().filter(|one| one.peek().is_some_and(|first| first.first == b'\''));
                let all: Vec<_> = lifetimes.map(|_| "'_".to_owned()).chain(arguments.iter().map(part)).collect();
                let path = self.path_to(definition)?;
                if all.is_empty() { path } else { format!("{path}<{}>", all.join(", ")) }
            }
            Kind::Bounded(Bounded { opaque: Opaque::Parameter(name), .. }) => raw(name),
            Kind::Constant(value) => value.clone(),
            Kind::Unknown | Kind::Bounded(_) | Kind::Placeholder(_) => return None,
        })
    }

    /// A path that means `definition` at the page, without generic arguments.
    pub fn path_to(&self, definition: &Definition) -> Option<String> {
        self.remembered(&self.world().memos.paths, definition, "", || self.find_path_to(definition))
    }

    fn find_path_to(&self, definition: &Definition) -> Option<String> {
        let (world, page, name) = (self.world(), &self.env.scope, definition.name());
        let modules = definition.modules();
        let spelt = |start: &str, rest: &[&str]| {
            std::iter::once(start.to_owned())
                .chain(rest.iter().chain([&name]).map(|segment| raw(segment)))
                .collect::<Vec<_>>()
                .join("::")
        };
        if definition.scope.krate.is_std() {
            return Some(spelt("::std", &modules));
        }
        let wanted = Answer::Found(Meaning::Item(definition.clone()));
        let is_it = |answer: Answer| answer.meaning() == wanted.clone().meaning();
        // It is often exported from a module around its own.
        let from = |start: &str, root: &Arc<_>| {
            let leads_there = |path: &&[&str]| {
                let step =
                    |owner: Meaning, name: &&str| world.inside(&owner, name, Namespace::Types, Some(page))?.meaning();
                path.iter().chain([&name]).try_fold(Meaning::Module(Arc::clone(root)), step) == wanted.clone().meaning()
            };
            (0..=modules.len()).rev().map(|length| &modules[..length]).find(leads_there).map(|path| spelt(start, path))
        };
        let own = || from("crate", page.crate_root()).filter(|_| definition.scope.krate.id == page.krate.id);
        let external = || {
            let mut crates = world.named_crates(&page.krate);
            crates.sort_by_key(|(_, root)| root.krate.id != definition.scope.krate.id);
            crates.retain(|(_, root)| root.krate.id == definition.scope.krate.id || root.krate.package.is_local);
            crates.iter().find_map(|(name, root)| from(&format!("::{}", raw(name)), root))
        };
        let as_dependency = || {
            let package = &page.krate.package;
            let dependency =
                package.dependencies.iter().find(|one| one.is_plain && one.package == definition.package())?;
            let name = world.crate_name(package, dependency)?;
            let Some(Meaning::Module(root)) = world.extern_crate(&page.krate, &name).meaning() else { return None };
            from(&format!("::{}", raw(&name)), &root)
        };
        let bare = || {
            let is_shadowed = self.env.parameters.iter().any(|(parameter, _)| parameter == name);
            (!is_shadowed && is_it(world.bare(page, name, Namespace::Types))).then(|| raw(name))
        };
        if definition.scope.krate.id == page.krate.id {
            own().or_else(bare)
        } else {
            as_dependency().or_else(external).or_else(bare)
        }
    }
}

fn raw(name: &str) -> String {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
        for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
        type typeof unsafe unsized use virtual where while yield";
    let is_keyword = name.starts_with(char::is_lowercase) && KEYWORDS.split(' ').any(|keyword| keyword == name);
    if is_keyword { format!("r#{name}") } else { name.to_owned() }
}
