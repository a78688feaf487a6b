//! Checks that the templates, blocks and macros that a template names exist.

use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

use twig_core::analyze::ir::{Callee, Entry, Expr, ExprKind, Literal, Macro, MacroCall, Module, Name, Target};
use twig_core::analyze::{bind, link};
use twig_core::vocabulary::Builtin;
use twig_core::{Error, ErrorKind, Span};

use super::library::{Family, File, Library, each_expr, literal_names};
use super::problem::{Problem, Rule};
use super::variables;

/// How many of a file's problems get a suggestion, each of which looks at every name.
const MAX_SUGGESTIONS: usize = 100;

/// Adds the problems of `module` to `problems`, and the files that it names to `needed`.
pub(super) fn check(
    library: &Library<'_>,
    module: &Arc<Module>,
    is_embedded: bool,
    problems: &mut Vec<Problem>,
    needed: &mut Vec<Rc<File>>,
) {
    let (family, ancestors) = (library.family(Some(vec![module.clone()])), library.family(library.above(module)));
    let mut check = Check { library, module, family, ancestors, tested: HashSet::new(), problems, needed };
    // What an `embed` names is checked with the template around it, which knows whether it may be missing.
    let parent = module.parent.iter().filter(|_| !is_embedded);
    parent.chain(module.imports.iter()).for_each(|name| check.template(name, true));
    module.uses.iter().for_each(|tag| check.one_of(&[&tag.template], tag.span, true));
    if !check.cycle() {
        check.uses();
        check.unprinted_blocks();
    }
    each_expr(module, |expr| check.note_test(expr));
    each_expr(module, |expr| check.expr(expr));
}

struct Check<'a> {
    library: &'a Library<'a>,
    module: &'a Arc<Module>,
    family: Family,
    ancestors: Family,
    /// The blocks and macros that the template tests with `is defined`, and so may lack.
    tested: HashSet<&'a str>,
    problems: &'a mut Vec<Problem>,
    needed: &'a mut Vec<Rc<File>>,
}

impl<'a> Check<'a> {
    fn report(&mut self, rule: Rule, error: Error, span: Span) {
        self.problems.push(rule.problem(error.at(&self.module.source, span)));
    }

    /// The names to suggest one of, while that is worth its time.
    fn candidates<'n, N>(&self, known: N) -> impl Iterator<Item = &'n str> + use<'n, N>
    where
        N: IntoIterator<Item = &'n Name>,
    {
        let is_worth_it = self.problems.len() < MAX_SUGGESTIONS;
        known.into_iter().take_while(move |_| is_worth_it).map(|known| &**known)
    }

    fn note_test(&mut self, expr: &'a Expr) {
        let ExprKind::Defined(tested) = &expr.kind else { return };
        match &tested.kind {
            ExprKind::Block { name, .. } => self.tested.extend(name.as_text().map(|name| &**name)),
            ExprKind::Macro(call) => self.tested.extend(call.name.as_text().map(|name| &**name)),
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr) {
        let is_false = |flag: &Expr| matches!(flag.kind, ExprKind::Literal(Literal::Bool(false)));
        match &expr.kind {
            ExprKind::Include(include) => {
                let name = match &include.target {
                    Target::Named(name) => Some(name),
                    Target::Embedded(embedded) => embedded.parent.as_ref(),
                };
                name.iter().for_each(|name| self.template(name, is_false(&include.ignore_missing)));
            }
            ExprKind::Call(call) if matches!(call.callee, Callee::Builtin(Builtin::Source)) => {
                let found = |name: &&Name| self.library.named(name, self.module).is_some();
                if let Some(name) =
                    call.arguments[0].as_text().filter(|name| is_false(&call.arguments[1]) && !found(name))
                {
                    self.report(Rule::Template, self.library.not_found(name), call.arguments[0].span);
                }
            }
            ExprKind::Block { name, template } => {
                template.iter().for_each(|template| self.template(template, true));
                self.block(name, template.as_deref());
            }
            ExprKind::Parent(name) if !self.ancestors.open && !self.ancestors.blocks().contains(name) => {
                let error = link::no_parent_block(name, self.candidates(self.ancestors.blocks()));
                self.report(Rule::Block, error, expr.span);
            }
            ExprKind::Macro(call) => self.macro_call(call, expr.span),
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Context | ExprKind::Array(_) => {}
            ExprKind::Attribute(_) | ExprKind::Defined(_) | ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) => {
            }
            ExprKind::Conditional(..) | ExprKind::Fallback(_) | ExprKind::Concat(_) | ExprKind::Call(_) => {}
            ExprKind::Arrow(..) | ExprKind::Escape(_) | ExprKind::Capture(_) | ExprKind::Parent(_) => {}
        }
    }

    /// Checks each literal outcome of an expression that names a template.
    fn template(&mut self, name: &Expr, required: bool) {
        match &name.kind {
            ExprKind::Conditional(_, then, otherwise) => {
                [then, otherwise].iter().for_each(|e| self.template(e, required))
            }
            ExprKind::Fallback(fallback) => self.template(&fallback.otherwise, required),
            _ => literal_names(name).iter().for_each(|names| self.one_of(names, name.span, required)),
        }
    }

    fn one_of(&mut self, names: &[&Name], span: Span, required: bool) {
        let error = match (names.iter().find_map(|name| self.library.named(name, self.module)), names) {
            (Some(file), _) => return self.needed.push(file),
            (None, _) if !required => return,
            (None, [name]) => self.library.not_found(name),
            (None, _) => Error::new(ErrorKind::Loader, "cannot find any of these templates"),
        };
        self.report(Rule::Template, error, span);
    }

    /// Reports an `extends` or `use` that leads back here, and says whether there is one.
    fn cycle(&mut self) -> bool {
        let parents = self.module.parent.iter().map(|name| (self.library.choices(name, self.module), name.span));
        let used = self
            .module
            .uses
            .iter()
            .map(|tag| (self.library.module(&tag.template, self.module).map(|module| vec![module]), tag.span));
        let mut chains = parents.chain(used).filter_map(|(roots, span)| Some((roots?, span)));
        let found = chains.find_map(|(roots, span)| Some((self.library.chain_to(self.module, roots)?, span)));
        let Some((chain, span)) = found else { return false };
        let error = link::endless([self.module].into_iter().chain(&chain).map(|member| member.source.name()));
        self.report(Rule::Cycle, error, span);
        true
    }

    /// Links the template as a back end would, to find a `use` that cannot be carried out.
    fn uses(&mut self) {
        if let Some(Err(error)) = self.library.link(self.module) {
            self.problems.push(Rule::Block.problem(error));
        }
    }

    fn block(&mut self, name: &Expr, template: Option<&Expr>) {
        let Some(wanted) = name.as_text().filter(|name| !self.tested.contains(&***name)) else { return };
        let other = template.map(|template| self.library.family(self.library.choices(template, self.module)));
        let family = other.as_ref().unwrap_or(&self.family);
        let has_it = |family: &Family| family.blocks().contains(wanted);
        // A template that extends or uses this one may bring the block.
        if family.open || has_it(family) || other.is_none() && self.library.families_with(self.module).any(has_it) {
            return;
        }
        let error = link::no_block(family.name(), wanted, self.candidates(family.blocks()));
        self.report(Rule::Block, error, name.span);
    }

    fn unprinted_blocks(&mut self) {
        if self.module.parent.is_none() || self.family.open {
            return;
        }
        for block in &self.module.blocks {
            let prints_it = |family: &Family| family.has(self.module) && family.may_print(&block.name);
            let is_used = self.family.may_print(&block.name) || self.ancestors.blocks().contains(&block.name);
            if !is_used && !self.library.families_with(self.module).any(prints_it) {
                let error = Error::syntax(format!("no parent prints the block `{}`", block.name));
                let error = error.suggesting(&block.name, self.candidates(self.ancestors.blocks()));
                self.report(Rule::UnprintedBlock, error, block.span);
            }
        }
    }

    fn macro_call(&mut self, call: &MacroCall, span: Span) {
        let Some(name) = call.name.as_text().filter(|name| !self.tested.contains(&***name)) else { return };
        let imported =
            call.import.map(|id| self.library.family(self.library.choices(&self.module.imports[id.0], self.module)));
        let family = imported.as_ref().unwrap_or(&self.family);
        let macros = || family.members.iter().flat_map(|member| member.macros.iter());
        let faults = match family.members.iter().find_map(|member| member.macro_named(name)) {
            Some(definition) => argument_faults(definition, call, span),
            None if family.open => return,
            None => {
                let known = self.candidates(macros().map(|known| &known.name));
                vec![(Rule::Macro, link::no_macro(family.name(), name, known), span)]
            }
        };
        faults.into_iter().for_each(|(rule, error, span)| self.report(rule, error, span));
    }
}

fn argument_faults(definition: &Macro, call: &MacroCall, span: Span) -> Vec<(Rule, Error, Span)> {
    let given = call.arguments.iter().filter_map(|argument| match argument {
        Entry::Item(value) => Some((None, value.span)),
        Entry::Pair(name, _) => Some((name.as_text().cloned(), name.span)),
        Entry::Spread(_) => None,
    });
    let unused = |(name, span): (Option<Name>, Span)| {
        let error = match name {
            Some(name) => Error::syntax(format!("the macro `{}` has no parameter `{name}`", definition.name))
                .suggesting(&name, definition.parameters.iter().map(|(parameter, _)| &**parameter)),
            None => Error::syntax(format!("the macro `{}` has no parameter for this argument", definition.name)),
        };
        (Rule::UnusedArgument, error, span)
    };
    match bind::macro_arguments(definition, given) {
        Err(error) => vec![(Rule::Macro, error, span)],
        Ok(bound) if bound.varargs.is_empty() || variables::takes_further_arguments(definition) => Vec::new(),
        Ok(bound) => bound.varargs.into_iter().map(unused).collect(),
    }
}
