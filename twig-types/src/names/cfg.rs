//! `#[cfg]`: decided where it can be, and otherwise carried along.

use std::env::consts;

use super::Crate;
use crate::cargo::Invocation;
use crate::text::{Attribute, Item, Tokens};

/// The undecided conditions under which something exists, each with the number of the crate that it is written in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Guard(pub Vec<(usize, String)>);

impl Guard {
    pub fn is_sure(&self) -> bool {
        self.0.is_empty()
    }

    pub fn and(mut self, other: &Self) -> Self {
        self.0.extend_from_slice(&other.0);
        self
    }

    /// What is left once `known` holds.
    pub fn given(mut self, known: &Self) -> Self {
        self.0.retain(|condition| !known.0.contains(condition));
        self
    }
}

impl Crate {
    /// When `item` exists, or `None` if it never does.
    pub fn guard(&self, item: &Item) -> Option<Guard> {
        let mut guard = Guard::default();
        for attribute in item.attributes().iter().filter(|attribute| attribute.is("cfg")) {
            let applies = self.applies(attribute);
            match (applies, self.holds(attribute.arguments.clone(), 0)) {
                (Some(false), _) | (_, Some(true)) => {}
                (Some(true), Some(false)) => return None,
                (Some(true), None) => guard.0.push((self.id, spelt(&attribute.arguments))),
                (None, _) => {
                    let applies: Vec<_> = attribute.conditions.iter().map(spelt).collect();
                    guard.0.push((
                        self.id,
                        format!("any(not(all({})), {})", applies.join(", "), spelt(&attribute.arguments)),
                    ));
                }
            }
        }
        Some(guard)
    }

    /// Whether the `cfg_attr`s around `attribute` hold.
    pub fn applies(&self, attribute: &Attribute) -> Option<bool> {
        all(attribute.conditions.iter().map(|condition| self.holds(condition.clone(), 0)))
    }

    fn holds(&self, mut predicate: Tokens, depth: usize) -> Option<bool> {
        let name = predicate.next().filter(|_| depth < 32)?.text;
        let Some(next) = predicate.next().filter(|next| next.first != b',') else { return self.is_set(name, None) };
        if !next.is_group() {
            return self.is_set(name, Some(&predicate.next()?.string()?));
        }
        let operands = next.inside().list().into_iter().map(|operand| self.holds(operand, depth + 1));
        match name {
            "all" => all(operands),
            "not" => all(operands).map(|holds| !holds),
            "any" => all(operands.map(|operand| operand.map(|holds| !holds))).map(|none| !none),
            _ => None,
        }
    }

    fn is_set(&self, name: &str, value: Option<&str>) -> Option<bool> {
        let native = |is_set: bool| Invocation::current().is_some_and(|compiler| compiler.is_native).then_some(is_set);
        match (name, value) {
            ("true" | "false", None) => Some(name == "true"),
            ("feature", Some(feature)) if self.features.contains(feature) => Some(true),
            ("feature", Some(feature)) => (self.knows_features || !self.package.has_feature(feature)).then_some(false),
            ("test" | "doc" | "doctest" | "docsrs", None) if self.is_dependency => Some(false),
            ("unix" | "windows", None) => native(name == consts::FAMILY),
            ("target_family", Some(family)) => native(family == consts::FAMILY),
            ("target_os", Some(os)) => native(os == consts::OS),
            ("target_arch", Some(architecture)) => native(architecture == consts::ARCH),
            ("target_pointer_width", Some(bits)) => native(bits == usize::BITS.to_string()),
            ("target_endian", Some(order)) => native((order == "little") == cfg!(target_endian = "little")),
            // The compiler sets these itself.
            ("debug_assertions" | "overflow_checks" | "ub_checks" | "panic" | "proc_macro", _) => None,
            ("clippy" | "doc" | "doctest" | "miri", _) => None,
            _ if name.starts_with("target_") => None,
            (_, None) => Some(self.invocation?.cfgs.iter().any(|cfg| cfg == name)),
            (_, Some(value)) => Some(self.invocation?.cfgs.contains(&format!("{name}={value:?}").replace(' ', ""))),
        }
    }
}

/// `&&` on answers that may be unknown.
pub fn all(operands: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for operand in operands {
        match operand {
            Some(false) => return operand,
            None => result = None,
            Some(true) => {}
        }
    }
    result
}

fn spelt(predicate: &Tokens) -> String {
    predicate.clone().until(",").map(|token| token.text).collect()
}
