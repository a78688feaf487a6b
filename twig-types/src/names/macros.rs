//! What macros may have done. None is expanded: their text says whether to doubt what was read.

use std::sync::Arc;

use super::lookup::is_primitive;
use super::{Answer, Definition, Namespace, Scope, World};
use crate::text::{Attribute, Item, ItemKind, Tokens};

/// Macros of the standard library that define nothing.
const STATEMENTS: &str = "assert assert_eq assert_ne compile_error dbg debug_assert debug_assert_eq debug_assert_ne \
    eprint eprintln format matches panic print println todo unimplemented unreachable vec write writeln";

/// Attributes that leave a type's fields and variants as they are written.
const HARMLESS_ATTRIBUTES: &str = "allow automatically_derived cfg deny deprecated derive doc expect forbid must_use \
    non_exhaustive repr warn clippy diagnostic rust_analyzer rustfmt serde template \
    pin_project pyclass serde_as skip_serializing_none typeshare wasm_bindgen";

const BUILT_IN_DERIVES: &str = "Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd";

/// Other derives that write no items with names, and no methods that a template would call.
const PLAIN_DERIVES: &str = "Deref DerefMut Deserialize Display Error From FromRow Insertable Into JsonSchema Queryable \
    Selectable Serialize Template ToSchema";

/// Parts of the names of derives that write getters.
const GETTER_DERIVES: [&str; 4] = ["Get", "Access", "Field", "Lombok"];

/// Attributes that leave a function's signature as it is written.
const FUNCTION_ATTRIBUTES: &str = "cold inline instrument no_mangle track_caller unsafe";

fn is_among(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// Whether `tokens` have a keyword that defines something in `namespace`, followed by `name`.
fn defines(tokens: Tokens, name: &str, namespace: Namespace) -> bool {
    let is_keyword = |word: &str| match namespace {
        Namespace::Types => matches!(word, "struct" | "enum" | "union" | "type" | "trait" | "mod"),
        Namespace::Values => matches!(word, "struct" | "fn" | "const" | "static" | "ref"),
    };
    let (mut previous, mut in_use) = ("", false);
    tokens.text().contains(name)
        && tokens.flattened().any(|token| {
            in_use = token.text == "use" || in_use && token.text != ";";
            let is_defined = token.name() == name && (is_keyword(previous) || in_use && name != "$");
            previous = token.text;
            is_defined
        })
}

impl World {
    /// What the macros that `scope` calls make of `name`. It is never found.
    pub(super) fn written_by_macro(&self, scope: &Arc<Scope>, name: &str, namespace: Namespace) -> Answer {
        let mut answer = Answer::Missing;
        for call in scope.bindings().macro_calls.iter().filter(|call| !call.is_statement_macro()) {
            let is_mentioned = call.contents().mentions(name);
            let rules = self.rules_of(scope, call, is_mentioned);
            let is_standard = || is_primitive(name) || self.in_prelude(name, namespace) != Answer::Missing;
            let may_take_name = |rules: &Arc<Item>| {
                // It may also hand the name on to another macro.
                let hands_on = || {
                    let mut previous = "";
                    rules.contents().flattened().any(|token| {
                        let is_call =
                            token.text == "!" && previous.starts_with(char::is_alphabetic) && previous != "if";
                        let is_other = is_call && !is_among(STATEMENTS, previous) && previous != "stringify";
                        previous = token.text;
                        is_other
                    })
                };
                defines(rules.contents(), "$", namespace) || hands_on()
            };
            let is_written = is_mentioned && defines(call.contents(), name, namespace)
                || rules.as_ref().is_some_and(|rules| defines(rules.contents(), name, namespace));
            let is_crate = || self.extern_crate(&scope.krate, name) != Answer::Missing;
            if is_written && !is_crate()
                || is_mentioned && !is_standard() && !is_crate() && rules.as_ref().is_none_or(may_take_name)
            {
                return Answer::Unknown;
            }
            answer = Answer::Unseen;
        }
        answer
    }

    /// Whether a macro may have given `owner` a trait or a method.
    pub fn macros_touch(&self, owner: &Definition) -> bool {
        let index = self.index(owner.scope.crate_root());
        owner.has_strange_macros() || index.is_incomplete || index.macros_mention(owner.name())
    }

    /// The calls of macros that name `owner`, in its crate.
    fn calls_naming(&self, owner: &Definition) -> Vec<(Arc<Scope>, Arc<Item>)> {
        let index = self.index(owner.scope.crate_root());
        let calls = index.macro_calls.iter().filter(|_| index.macros_mention(owner.name()));
        let names_it = |item: &Item| item.contents().mentions(owner.name());
        calls
            .filter(|(scope, call)| {
                names_it(call) || self.rules_of(scope, call, true).is_some_and(|rules| names_it(&rules))
            })
            .cloned()
            .collect()
    }

    /// Whether a macro may have implemented `Deref` for `owner`.
    pub fn may_hide_deref(&self, owner: &Definition) -> bool {
        let may_write_it = |(scope, call): &(Arc<Scope>, Arc<Item>)| {
            call.contents().mentions("Deref")
                || self.rules_of(scope, call, true).is_none_or(|rules| rules.contents().mentions("Deref"))
        };
        owner.is_local() && self.calls_naming(owner).iter().any(may_write_it)
    }

    /// Whether there are signs that a macro outside its `impl`s gives `owner` the method `name`.
    pub fn macro_may_write(&self, owner: &Definition, name: &str) -> bool {
        // Derives such as `Getters` name methods for fields.
        let is_getter =
            || owner.item.children().iter().any(|field| field.name == name.strip_prefix("get_").unwrap_or(name));
        let writes_getters = || {
            owner.may_be_rewritten()
                || owner.derives().iter().any(|(derive, _)| GETTER_DERIVES.iter().any(|part| derive.contains(part)))
        };
        owner.is_local()
            && (is_getter() && writes_getters()
                || self.calls_naming(owner).iter().any(|(scope, call)| self.call_may_write(scope, call, name)))
    }

    /// Whether there are signs that `call` writes a function `name`.
    pub fn call_may_write(&self, scope: &Arc<Scope>, call: &Item, name: &str) -> bool {
        call.contents().mentions(name)
            || self.rules_of(scope, call, true).is_some_and(|rules| defines(rules.contents(), name, Namespace::Values))
    }

    /// The one `macro_rules!` of this crate that `call` may mean. Unless `is_thorough`, only around `scope`.
    pub fn rules_of(&self, scope: &Arc<Scope>, call: &Item, is_thorough: bool) -> Option<Arc<Item>> {
        let around = scope.outwards().filter_map(|scope| scope.bindings().named.get(&call.name)).flatten();
        let mut rules: Vec<_> = around.map(|binding| Arc::clone(&binding.entry.item)).collect();
        rules.retain(|item| item.kind == ItemKind::MacroRules);
        if rules.is_empty() && is_thorough {
            rules.extend(self.index(scope.crate_root()).macros.iter().filter(|item| item.name == call.name).cloned());
        }
        rules.pop().filter(|_| rules.is_empty())
    }
}

impl Item {
    /// Whether it calls a macro of the standard library that defines nothing.
    pub fn is_statement_macro(&self) -> bool {
        is_among(STATEMENTS, &self.name)
    }

    /// Whether an attribute macro may have changed this function's signature.
    pub fn has_strange_attribute(&self) -> bool {
        let is_known = |name: &&str| is_among(HARMLESS_ATTRIBUTES, name) || is_among(FUNCTION_ATTRIBUTES, name);
        self.attributes().iter().any(|attribute| !attribute.path.iter().any(is_known))
    }
}

impl Scope {
    /// Whether a derive or an attribute macro may have added items to it.
    pub fn may_have_derived_items(self: &Arc<Self>) -> bool {
        let mut types =
            self.entries.iter().filter(|entry| matches!(entry.item.kind, ItemKind::Struct | ItemKind::Enum));
        types.any(|entry| Definition { scope: Arc::clone(self), item: Arc::clone(&entry.item) }.has_strange_macros())
    }
}

impl Definition {
    /// The names of its derives, each with whether it applies.
    pub(crate) fn derives(&self) -> Vec<(&str, Option<bool>)> {
        let attributes = self.item.attributes();
        let derives = attributes.iter().filter(|attribute| attribute.is("derive")).flat_map(Attribute::nested);
        derives.filter_map(|derive| Some((*derive.path.last()?, self.scope.krate.applies(&derive)))).collect()
    }

    /// Whether an attribute macro may have changed its fields or variants.
    pub(crate) fn may_be_rewritten(&self) -> bool {
        let krate = &self.scope.krate;
        let mut may_be_helper = false;
        self.item.attributes().iter().filter(|attribute| krate.applies(attribute) != Some(false)).any(|attribute| {
            if attribute.is("derive") {
                let is_foreign = |derive: &Attribute| !is_among(BUILT_IN_DERIVES, derive.path.last().unwrap_or(&""));
                may_be_helper |= attribute.nested().iter().any(is_foreign);
            }
            let is_imported = |name: &str| {
                let bindings = self.scope.lexical().filter_map(|scope| scope.bindings().named.get(name));
                bindings.flatten().any(|binding| {
                    binding.import.as_ref().is_some_and(|import| !import.is_self && import.path.len() > 1)
                })
            };
            match attribute.path[..] {
                [first, ..] if is_among(HARMLESS_ATTRIBUTES, first) && first != "serde" => false,
                [.., last] if is_among(HARMLESS_ATTRIBUTES, last) => false,
                [name] => !may_be_helper || is_imported(name),
                _ => true,
            }
        })
    }

    /// Whether it is a trait of the standard library with many methods that the outline leaves out.
    pub(crate) fn has_unlisted_methods(&self) -> bool {
        self.scope.krate.is_std() && (self.name().ends_with("Iterator") || self.name() == "Error")
    }

    /// Whether it has a derive or an attribute macro that may write anything.
    pub(crate) fn has_strange_macros(&self) -> bool {
        let is_plain = |name: &str| is_among(BUILT_IN_DERIVES, name) || is_among(PLAIN_DERIVES, name);
        self.may_be_rewritten()
            || self.derives().iter().any(|&(name, applies)| applies != Some(false) && !is_plain(name))
    }
}
