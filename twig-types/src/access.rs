//! What `a.b` and `a.b(c)` mean on a Rust type.

use twig_core::Error;
use twig_core::spelling::{GETTER_PREFIXES, snake_case};

use crate::{Condition, Family, Field, Function, Kind, Receiver, Resolver, Type};

/// More `Deref`s than this are a circle.
const LONGEST_CHAIN: usize = 16;

/// How many names a message lists.
const MOST_LISTED: usize = 12;

/// The meaning of `a.b`. `derefs` counts the `*`s that lead from `a`'s type to the one that has the member.
#[derive(Debug)]
pub enum Access {
    /// Read this field. If it has conditions, nothing else could answer, and rustc will say whether it is there.
    Field {
        /// See above.
        derefs: usize,
        /// The field.
        field: Field,
    },
    /// Call this method. It takes `&self`, or `self` on a type that may be `Copy`. Conditions are as for a field.
    Method {
        /// See above.
        derefs: usize,
        /// The method.
        method: Function,
    },
    /// Look the name up as a key.
    Key {
        /// See above.
        derefs: usize,
        /// A map, or JSON.
        map: Type,
    },
    /// It depends on a `#[cfg]` that the generated code can carry.
    Either {
        /// What stands in the attribute's parentheses.
        predicate: String,
        /// If it holds.
        then: Box<Access>,
        /// If not.
        otherwise: Box<Access>,
    },
    /// No member was found, or one that was not read may go first. Only a probe can tell.
    Open(Open),
    /// There is only a field or method that the page may not use. The attribute is not defined.
    Private(Error),
    /// There is a method, but it cannot be called like this.
    Refused(Error),
}

/// What is left to a probe.
#[derive(Debug)]
pub struct Open {
    /// What to say if the probe finds nothing. It has no place yet.
    pub error: Error,
    /// Whether the type may have a field of this name. If so, a getter that the probe picks could hide it.
    pub may_have_field: bool,
    /// Whether something that was not read, such as a macro, is likely to give the type members. If not, the name is
    /// a typo unless a blanket `impl` in another package has it.
    pub is_plausible: bool,
}

/// One `a.b`, while it is decided.
struct Question<'a> {
    resolver: &'a Resolver,
    /// The type of `a`, and those that it dereferences to, as far as they have been needed.
    chain: Vec<Type>,
    name: &'a str,
    snake: String,
    arguments: Option<usize>,
    /// The conditions that are taken to be false.
    ruled_out: Vec<Vec<Condition>>,
}

impl Resolver {
    /// What `a.name` means if `a` is a `ty`. With parentheses, `arguments` is how many they hold.
    ///
    /// The order is a field, `name()`, `get_name()`, `is_name()`, `has_name()`, through `Deref` and with `camelCase`
    /// also as `snake_case`. A private field yields to its getter. A map's keys go before all that the map has.
    /// Any type that is looped over by [pairs](Self::pairs) has keys, and is a map if it also has a method `get`.
    /// `Option`, `Result` and cells are not looked into: see [`Type::peeled`].
    pub fn access(&self, ty: &Type, name: &str, arguments: Option<usize>) -> Access {
        let decide = || {
            let (chain, snake) = (vec![ty.clone()], snake_case(name));
            Question { resolver: self, chain, name, snake, arguments, ruled_out: Vec::new() }.decide()
        };
        let as_field = || if let Access::Field { derefs, field } = decide() { Some((derefs, field)) } else { None };
        let owner = ty.definition().filter(|_| arguments.is_none() && ty.arguments().is_empty());
        let field = owner.and_then(|owner| self.remembered(&self.world().memos.fields, owner, name, as_field));
        field.map_or_else(decide, |(derefs, field)| Access::Field { derefs, field })
    }

    /// The types of the keys and of the items, if a loop over a `&ty` gives pairs of references.
    pub fn pairs(&self, ty: &Type) -> Option<(Type, Type)> {
        let item = self.iteration(ty).filter(|iteration| iteration.is_by_reference)?.item;
        let Family::Tuple([key, value]) = item.family() else { return None };
        let referent = |ty: &Type| match ty.kind() {
            Kind::Reference { mutable: false, target } => Some(target.clone()),
            _ => None,
        };
        referent(key).zip(referent(value))
    }

    /// `ty`, then each type that it dereferences to.
    pub fn deref_chain(&self, ty: &Type) -> Vec<Type> {
        std::iter::successors(Some(ty.clone()), |ty| self.deref(ty)).take(LONGEST_CHAIN).collect()
    }
}

fn has_keys(ty: &Type) -> bool {
    matches!(ty.family(), Family::Map(..) | Family::Json)
}

impl Question<'_> {
    fn decide(&mut self) -> Access {
        let found = self.first_choice();
        let conditions = match &found {
            Access::Field { field, .. } => field.conditions.clone(),
            Access::Method { method, .. } => method.conditions.clone(),
            _ => Vec::new(),
        };
        if conditions.is_empty() {
            return found;
        }
        self.ruled_out.push(conditions.clone());
        let otherwise = self.decide();
        if conditions.iter().all(|condition| condition.is_portable) {
            let predicates: Vec<_> = conditions.iter().map(|condition| &*condition.predicate).collect();
            let predicate = format!("all({})", predicates.join(", "));
            return Access::Either { predicate, then: Box::new(found), otherwise: Box::new(otherwise) };
        }
        match otherwise {
            Access::Open(_) | Access::Private(_) | Access::Refused(_) => found,
            _ => Access::Open(Open { may_have_field: matches!(found, Access::Field { .. }), ..self.open(true) }),
        }
    }

    /// The type after so many `*`s. Finding that there is none reads a whole crate, so it is put off.
    fn level(&mut self, derefs: usize) -> Option<Type> {
        if derefs == self.chain.len() && derefs < LONGEST_CHAIN {
            self.chain.extend(self.resolver.deref(&self.chain[derefs - 1]));
        }
        self.chain.get(derefs).filter(|ty| self.arguments.is_some() || !has_keys(ty)).cloned()
    }

    fn exists(&self, conditions: &[Condition]) -> bool {
        !self.ruled_out.iter().any(|off| off.iter().all(|condition| conditions.contains(condition)))
    }

    /// The first field of this name that the page may read, or else the first at all.
    fn field(&mut self) -> Option<(usize, Field)> {
        let (mut hidden, mut derefs) = (None, 0);
        while let Some(ty) = self.level(derefs) {
            let spellings = [self.name, &self.snake];
            for field in spellings.iter().flat_map(|name| self.resolver.fields_named(&ty, name)) {
                if self.exists(&field.conditions) && field.is_visible {
                    return Some((derefs, field));
                } else if self.exists(&field.conditions) && self.resolver.is_local(&ty) {
                    hidden.get_or_insert((derefs, field));
                }
            }
            derefs += 1;
        }
        hidden
    }

    fn first_choice(&mut self) -> Access {
        let field = if self.arguments.is_none() { self.field() } else { None };
        let (readable, hidden) = match field {
            Some((derefs, field)) if field.is_visible && !field.is_private => return Access::Field { derefs, field },
            Some((derefs, field)) if field.is_visible => (Some((derefs, field)), None),
            field => (None, field),
        };
        let mut misfit = None;
        if let Some(found) = self.getter(readable.as_ref(), &mut misfit) {
            let is_map = |ty: &Type| !self.resolver.methods_named(ty, "get").is_empty();
            return self.by_pairs(is_map).filter(|_| readable.is_none()).unwrap_or(found);
        }
        if let Some((derefs, field)) = readable {
            return Access::Field { derefs, field };
        }
        if let Some(derefs) = self.chain.iter().position(has_keys).filter(|_| self.arguments.is_none()) {
            return Access::Key { derefs, map: self.chain[derefs].clone() };
        }
        if let Some(found) = self.by_pairs(|ty| self.resolver.knows_fields(ty)) {
            return found;
        }
        let private = hidden.map(|(derefs, field)| {
            let error = Error::runtime(format!("the field `{}` of `{}` is private", field.name, self.chain[derefs]));
            Access::Private(error.with_help(format!("make it `pub`, or add a getter `pub fn {}(&self)`", field.name)))
        });
        let open = self.open(false);
        match private.or(misfit) {
            Some(Access::Private(error)) if open.is_plausible => Access::Open(Open { error, ..open }),
            known => known.unwrap_or(Access::Open(open)),
        }
    }

    /// A lookup by key in a map that is none of the well-known ones, and that `is_wanted`.
    fn by_pairs(&self, is_wanted: impl Fn(&Type) -> bool) -> Option<Access> {
        let is_map = |ty: &Type| ty.family() == Family::Other && is_wanted(ty) && self.resolver.pairs(ty).is_some();
        let derefs = self.arguments.is_none().then(|| self.chain.iter().position(is_map))??;
        Some(Access::Key { derefs, map: self.chain[derefs].clone() })
    }

    /// The names of the methods that could answer, in order, each with whether it only asks a question.
    fn getter_names(&self) -> Vec<(String, bool)> {
        let mut names = vec![(self.name.to_owned(), false)];
        names
            .extend(GETTER_PREFIXES.iter().enumerate().map(|(at, prefix)| (format!("{prefix}{}", self.snake), at > 1)));
        names.dedup();
        names
    }

    /// The first method that can be called, and that goes before the private field `rival`.
    fn getter(&mut self, rival: Option<&(usize, Field)>, misfit: &mut Option<Access>) -> Option<Access> {
        let mut out_of_scope = None;
        for (name, is_question) in self.getter_names() {
            // `has_tags()` says something about a list of tags, and does not stand for it.
            if is_question && rival.is_some_and(|(_, field)| field.ty != Type::primitive("bool")) {
                break;
            }
            let mut derefs = 0;
            while let Some(ty) = self.level(derefs).filter(|_| rival.is_none_or(|(last, _)| derefs <= *last)) {
                let found = self.resolver.find_methods(&ty, &name);
                let mut methods = found.sure;
                methods.retain(|method| method.receiver != Receiver::None && self.exists(&method.conditions));
                for method in methods {
                    if let Some(fault) = self.fault(&ty, &method) {
                        misfit.get_or_insert(fault);
                    } else if rival.is_some() && !method.parameters.is_empty() {
                        // A getter's arguments are all optional here, but the field is the plainer meaning.
                    } else if method.receiver == Receiver::Pointer {
                        return Some(self.doubt(rival));
                    } else if let Some(via) = method.via.as_ref().filter(|via| !via.is_in_scope) {
                        if via.definition.is_local() && self.resolver.path_to(&via.definition).is_some() {
                            out_of_scope.get_or_insert(Access::Method { derefs, method });
                        }
                    } else if !(is_question && method.is_private && rival.is_some()) {
                        return Some(Access::Method { derefs, method });
                    }
                }
                if found.is_suspected {
                    return Some(self.doubt(rival));
                }
                derefs += 1;
            }
        }
        out_of_scope.filter(|_| rival.is_none())
    }

    fn doubt(&mut self, rival: Option<&(usize, Field)>) -> Access {
        let open = self.open(true);
        Access::Open(Open { may_have_field: open.may_have_field || rival.is_some(), ..open })
    }

    /// Why `method` of `owner` cannot be called here.
    fn fault(&self, owner: &Type, method: &Function) -> Option<Access> {
        let (name, given, wanted) = (&method.name, self.arguments.unwrap_or(0), method.parameters.len());
        let error = |fault: &str| Error::runtime(format!("the method `{name}` of `{owner}` {fault}"));
        if !method.is_visible {
            return Some(Access::Private(error("is private").with_help("make it `pub`")));
        }
        let error = if !(method.required_arguments()..=wanted).contains(&given) {
            let count = |count| if count == 1 { "1 argument".to_owned() } else { format!("{count} arguments") };
            error(&format!("takes {}, but is given {given}", count(wanted))).with_help(format!("it is `fn {method}`"))
        } else if method.is_async {
            error("is `async`").with_help("await it before rendering, and keep the result in a field")
        } else if method.receiver == Receiver::Mutable {
            error("takes `&mut self`").with_help("a template only reads its data")
        } else if method.receiver == Receiver::Owned && self.resolver.implements(owner, "Copy") == Some(false) {
            error("takes `self`, and the type is not `Copy`")
                .with_help("a template only borrows its data: take `&self`")
        } else {
            return None;
        };
        Some(Access::Refused(error))
    }

    fn open(&mut self, is_suspected: bool) -> Open {
        let mut derefs = 0;
        while self.level(derefs).is_some() {
            derefs += 1;
        }
        let (resolver, chain) = (self.resolver, &self.chain);
        let may_have_field = self.arguments.is_none() && chain.iter().any(|ty| !resolver.knows_fields(ty));
        let is_plausible = is_suspected
            || may_have_field
            || chain.iter().any(|ty| !resolver.knows_methods(ty))
            || self.getter_names().iter().any(|(name, _)| resolver.is_imported_method(name));
        Open { error: self.no_member(), may_have_field, is_plausible }
    }

    fn no_member(&self) -> Error {
        let (name, resolver) = (self.name, self.resolver);
        let owner = self.chain.iter().find(|ty| !matches!(ty.family(), Family::Pointer(_))).unwrap_or(&self.chain[0]);
        if owner.is_unknown() {
            return Error::runtime(format!("this value has no field or method `{name}`"));
        }
        let error = Error::runtime(format!("`{owner}` has no field or method `{name}`"));
        let fields: Vec<_> = self.chain.iter().flat_map(|ty| resolver.field_names(ty)).collect();
        let methods: Vec<_> = self.chain.iter().flat_map(|ty| resolver.method_names(ty)).collect();
        let known: Vec<_> = fields.iter().chain(&methods).map(String::as_str).collect();
        let unprefixed = methods
            .iter()
            .flat_map(|method| GETTER_PREFIXES[1..].iter().filter_map(|prefix| method.strip_prefix(prefix)));
        let is_sequence = |ty: &Type| matches!(ty.family(), Family::Sequence(_) | Family::Set(_));
        let has_length = |ty: &Type| is_sequence(ty) || matches!(ty.family(), Family::Text | Family::Map(..));
        if self.arguments.is_some() && fields.iter().any(|field| *field == name || *field == self.snake) {
            error.with_help(format!("`{name}` is a field: leave out the parentheses"))
        } else if matches!(name, "length" | "size" | "count") && self.chain.iter().any(has_length) {
            error.with_help("use the `length` filter")
        } else if is_sequence(owner) {
            error.with_help("this is a sequence: loop over it, or take one item with `|first`")
        } else if let Some(near) = twig_core::suggest::nearest(name, known.iter().copied().chain(unprefixed)) {
            error.with_help(format!("did you mean `{near}`?"))
        } else if known.is_empty() || !resolver.is_local(owner) && !matches!(owner.kind(), Kind::Bounded(_)) {
            error
        } else {
            error.with_help(format!("it has `{}`", known[..known.len().min(MOST_LISTED)].join("`, `")))
        }
    }
}
