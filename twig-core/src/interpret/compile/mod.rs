//! Prepares an analysed template for running, once, when it is loaded.

pub(crate) mod code;
mod expressions;
pub(crate) mod matching;
pub(crate) mod natives;
mod statements;

use std::collections::{HashMap, HashSet};
use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use code::{Body, Expr, Import, Layout, Macro, SlotId, Stmt, Unit};
pub(crate) use expressions::constant;

use super::template::{BlockAt, Compiled, Template};
use super::{Environment, sandbox};
use crate::Result;
use crate::analyze::ir::{self, ImportId, Name};
use crate::analyze::link::{BlockRef, Linked};
use crate::analyze::scope;
use crate::runtime::output::SizeHint;

/// How many levels of nesting may run between two checks of the stack.
const LEVELS_PER_CHECK: usize = 16;
/// How much of a name counts as one step of work when it is looked up.
pub(crate) const BYTES_PER_STEP: usize = 64;

/// Compiles `module`. `load` gives the templates that it names in `use` tags.
pub(crate) fn template(
    env: &Environment,
    module: ir::Module,
    load: &mut dyn FnMut(&str) -> Result<Template>,
) -> Result<Template> {
    let mut compiler = Compiler {
        env,
        load,
        used: Vec::new(),
        import_variables: Vec::new(),
        unit: Slots::default(),
        hoisted: Vec::new(),
        loop_use: LoopUse::None,
        reads_varargs: false,
        nodes: 0,
        nesting: 0,
    };
    compiler.template(&Arc::new(module))
}

/// How much of `loop` some code may read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LoopUse {
    None,
    Fields,
    Whole,
}

/// The variables of the unit being compiled.
#[derive(Default)]
struct Slots {
    inherited: Vec<Option<Name>>,
    by_name: HashMap<Name, SlotId>,
    /// Every assignment, in order.
    assignments: Vec<(Name, SlotId)>,
    /// How many of the first slots are parameters.
    parameters: usize,
    /// The variables of the loops and arms around the code being compiled.
    locals: Vec<Name>,
}

impl Slots {
    /// The slot of a variable. Only one that is used outside the tags that set it has to be looked for on entry.
    fn named(&mut self, name: &Name) -> SlotId {
        let slot = *self.by_name.entry(name.clone()).or_insert_with(|| {
            self.inherited.push(None);
            self.inherited.len() - 1
        });
        if slot >= self.parameters && !self.locals.contains(name) {
            self.inherited[slot] = Some(name.clone());
        }
        slot
    }

    fn assigned(&mut self, name: &Name) -> SlotId {
        let slot = self.named(name);
        self.assignments.push((name.clone(), slot));
        slot
    }

    fn temporary(&mut self) -> SlotId {
        self.inherited.push(None);
        self.inherited.len() - 1
    }

    fn parameter(&mut self, name: &Name) -> SlotId {
        let slot = self.temporary();
        self.parameters += 1;
        self.by_name.insert(name.clone(), slot);
        self.assignments.push((name.clone(), slot));
        slot
    }

    fn into_layout(mut self, cost: usize) -> Layout {
        let mut seen = HashSet::new();
        self.assignments.retain(|(name, slot)| !scope::is_hidden(name) && seen.insert(*slot));
        Layout {
            lookup_cost: self.inherited.iter().flatten().map(|name| 1 + name.len() / BYTES_PER_STEP).sum(),
            inherited: self.inherited,
            slots: self.by_name.into_iter().collect(),
            assigned: self.assignments,
            cost,
        }
    }
}

struct Compiler<'a> {
    env: &'a Environment,
    load: &'a mut dyn FnMut(&str) -> Result<Template>,
    used: Vec<(Name, Template)>,
    /// For each import of the template at hand, the name of its hidden variable if it has one.
    import_variables: Vec<Option<Name>>,
    unit: Slots,
    /// Captures that must run before the statement being compiled.
    hoisted: Vec<Stmt>,
    loop_use: LoopUse,
    reads_varargs: bool,
    nodes: usize,
    nesting: usize,
}

impl Compiler<'_> {
    /// Compiles a template or the body of an `embed`.
    fn template(&mut self, module: &Arc<ir::Module>) -> Result<Template> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);

        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let import_variables = module.imports.iter().enumerate().map(|(index, name)| {
            (!matches!(name.kind, ir::ExprKind::Literal(_)))
                .then(|| scope::hidden(format_args!("import {index} of {id}")))
        });
        let outer_imports = mem::replace(&mut self.import_variables, import_variables.collect());
        let used_before = self.used.len();
        let linked = Linked::new(Arc::clone(module), &mut |tag, _| {
            let template = (self.load)(&tag.template)?;
            self.used.push((tag.template.clone(), template.clone()));
            Ok(Arc::clone(&template.linked))
        })?;
        let owners = block_owners(&self.used[used_before..]);
        let table = |find: &dyn Fn(&str) -> Option<BlockRef>| {
            let locate = |block: BlockRef| BlockAt {
                owner: block.owner.map(|owner| owners[&Arc::as_ptr(&owner)].clone()),
                index: block.index,
            };
            linked.block_names().filter_map(|name| Some((name.clone(), locate(find(name)?)))).collect()
        };
        let compiled = Compiled {
            id,
            blocks: table(&|name| linked.block(name)),
            used_blocks: table(&|name| linked.used_block(name)),
            parent: module.parent.as_ref().map(|name| self.standalone(name)).transpose()?,
            body: self.body(&module.body)?,
            block_bodies: module.blocks.iter().map(|block| self.body(&block.body)).collect::<Result<_>>()?,
            forbidden: module.mentions.iter().position(|mention| !sandbox::allows(&self.env.config.sandbox, mention)),
            macros: module.macros.iter().map(|definition| self.macro_definition(definition)).collect::<Result<_>>()?,
            imports: module.imports.iter().map(|name| self.standalone(name)).collect::<Result<_>>()?,
            used: self.used[used_before..].to_vec(),
            #[cfg(feature = "cache")]
            fingerprint: std::sync::OnceLock::new(),
            size_hint: SizeHint::new(0),
            plans: super::run::Plans::default(),
            linked: Arc::new(linked),
        };
        self.import_variables = outer_imports;
        Ok(Template(Arc::new(compiled)))
    }

    fn import(&mut self, id: ImportId) -> Import {
        Import { id, slot: self.import_variables[id.0].as_ref().map(|name| self.unit.named(name)) }
    }

    fn macro_definition(&mut self, definition: &ir::Macro) -> Result<Macro> {
        let outer_reads_varargs = mem::replace(&mut self.reads_varargs, &*definition.rest != scope::VARARGS);
        let body = self.unit(|compiler| {
            for name in scope::of_macro(definition) {
                compiler.unit.parameter(&name.into());
            }
            compiler.statements(&definition.body)
        })?;
        let reads_varargs = mem::replace(&mut self.reads_varargs, outer_reads_varargs);
        let defaults = definition.parameters.iter().map(|(_, value)| self.standalone(value)).collect::<Result<_>>()?;
        Ok(Macro { body, defaults, reads_varargs })
    }

    fn body(&mut self, statements: &[ir::Stmt]) -> Result<Body> {
        self.unit(|compiler| compiler.statements(statements))
    }

    fn standalone(&mut self, expression: &ir::Expr) -> Result<Unit<Expr>> {
        self.unit(|compiler| compiler.expression(expression))
    }

    fn unit<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T>) -> Result<Unit<T>> {
        let (outer, nodes_before) = (mem::take(&mut self.unit), self.nodes);
        let code = compile(self)?;
        let layout = mem::replace(&mut self.unit, outer).into_layout(self.nodes - nodes_before + 1);
        Ok(Unit { layout, code })
    }

    /// Compiles something one level down, and wraps it with `deep` where a check of the stack is due.
    fn nested<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T>, deep: fn(T) -> T) -> Result<T> {
        self.nesting += 1;
        let due = self.nesting.is_multiple_of(LEVELS_PER_CHECK);
        let code = super::stack::with_room(|| compile(self))?;
        self.nesting -= 1;
        Ok(if due { deep(code) } else { code })
    }

    /// Notes that the code hands on all its variables, so that none may be left out as unread.
    fn exposes_variables(&mut self) {
        self.loop_use = LoopUse::Whole;
        self.reads_varargs = true;
    }
}

/// The templates that define the blocks of `used`.
fn block_owners(used: &[(Name, Template)]) -> HashMap<*const Linked, Template> {
    let direct = used.iter().map(|(_, template)| template);
    let indirect = direct.clone().flat_map(|template| template.blocks.values()).flat_map(|block| &block.owner);
    direct.chain(indirect).map(|owner| (Arc::as_ptr(&owner.linked), owner.clone())).collect()
}
