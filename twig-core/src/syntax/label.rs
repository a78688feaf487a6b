//! One line for each kind of node, for the outline that the `twig` command prints.

use super::ast::{Expr, ExprKind, Include, Name, Node, NodeKind, Pattern, PatternKind, Target, Trans};

/// What `node` is, without its children.
pub fn of_node(node: &Node) -> String {
    let renamed =
        |pairs: &[(Name, Name)]| listed(pairs.iter().map(|(own, new)| format!("{} as {}", own.text, new.text)));
    match &node.kind {
        NodeKind::Text(text) => format!("Text {text:?}"),
        NodeKind::Print(_) => "Print".into(),
        NodeKind::If { .. } => "If".into(),
        NodeKind::Match(tag) => format!("Match {}", listed(tag.arms.iter().map(|arm| pattern_label(&arm.pattern)))),
        NodeKind::For(each) => format!("For {}", names(each.key.iter().chain([&each.value]))),
        NodeKind::Set(pairs) => format!("Set {}", names(pairs.iter().map(|(name, _)| name))),
        NodeKind::Capture(name, _) => format!("Capture {}", name.text),
        NodeKind::With { only, .. } => format!("With{}", flag(*only, " only")),
        NodeKind::Do(_) => "Do".into(),
        NodeKind::Flush => "Flush".into(),
        NodeKind::Apply(..) => "Apply".into(),
        NodeKind::Autoescape(strategy, _) => {
            format!("Autoescape {}", strategy.as_ref().map_or("false", |name| &name.text))
        }
        NodeKind::Extends(_) => "Extends".into(),
        NodeKind::Block(name, _) => format!("Block {}", name.text),
        NodeKind::Use(template, aliases) => format!("Use {:?} {}", template.text, renamed(aliases)),
        NodeKind::Include(include) => include_label("Include", include),
        NodeKind::Embed(include, _) => include_label("Embed", include),
        NodeKind::Sandbox(_) => "Sandbox".into(),
        NodeKind::Macro(definition) => {
            let parameters = definition.parameters.iter();
            let parameters = parameters.map(|(name, default)| format!("{}{}", name.text, flag(default.is_some(), "=")));
            format!("Macro {}({})", definition.name.text, listed(parameters))
        }
        NodeKind::Import(_, name) => format!("Import as {}", name.text),
        NodeKind::From(_, macros) => format!("From {}", renamed(macros)),
        NodeKind::Deprecated(_, options) => format!("Deprecated {}", names(options.iter().map(|(name, _)| name))),
        NodeKind::Guard(guard) => format!("Guard {} {}", guard.kind.noun(), guard.name.text),
        NodeKind::Types(variables) => {
            let typed =
                variables.iter().map(|v| format!("{}{}: {:?}", v.name.text, flag(v.optional, "?"), v.description));
            format!("Types {}", listed(typed))
        }
        NodeKind::Trans(trans) => trans_label(trans),
        NodeKind::Group(_) | NodeKind::Custom(..) | NodeKind::Unknown => format!("Tag {}", names(&node.tag)),
    }
}

fn pattern_label(pattern: &Pattern) -> String {
    let joined = |path: &[Name]| path.iter().map(|name| &*name.text).collect::<Vec<_>>().join("::");
    let all = |patterns: &[Pattern]| patterns.iter().map(pattern_label).collect::<Vec<_>>();
    match &pattern.kind {
        PatternKind::Wildcard => "_".into(),
        PatternKind::Rest => "..".into(),
        PatternKind::Binding(name) => name.text.to_string(),
        PatternKind::Literal(Expr { kind: ExprKind::Unary(_, number), .. }) => format!("-{}", of_expr(number)),
        PatternKind::Literal(value) => of_expr(value),
        PatternKind::Sequence(items) => format!("[{}]", all(items).join(", ")),
        PatternKind::Variant(path) => joined(path),
        PatternKind::TupleVariant(path, items) => format!("{}({})", joined(path), all(items).join(", ")),
        PatternKind::StructVariant { path, fields, rest } => {
            let fields = fields.iter().map(|(name, pattern)| format!("{}: {}", name.text, pattern_label(pattern)));
            format!("{} {{ {} }}", joined(path), listed(fields.chain(rest.then(|| "..".into()))))
        }
        PatternKind::Alternatives(alternatives) => all(alternatives).join(" | "),
    }
}

fn include_label(label: &str, include: &Include) -> String {
    let Include { ignore_missing, only, sandboxed, .. } = *include;
    [label, flag(ignore_missing, " ignore missing"), flag(only, " only"), flag(sandboxed, " sandboxed")].concat()
}

fn trans_label(trans: &Trans) -> String {
    let texts = [("context", &trans.context), ("notes", &trans.notes)];
    let texts = texts.into_iter().filter_map(|(label, text)| Some(format!("{label} {:?}", text.as_ref()?)));
    format!("Trans {}", listed(trans.options.iter().map(|(name, _)| name.text.to_string()).chain(texts)))
}

/// What `expr` is, without its operands.
pub fn of_expr(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Null => "Null".into(),
        ExprKind::Bool(value) => format!("Bool {value}"),
        ExprKind::Int(value) => format!("Int {value}"),
        ExprKind::Float(value) => format!("Float {value:?}"),
        ExprKind::Text(value) => format!("String {value:?}"),
        ExprKind::Interpolation(_) => "Interpolation".into(),
        ExprKind::Variable(name) => format!("Variable {name}"),
        ExprKind::Group(_) => "Group".into(),
        ExprKind::List(_) => "List".into(),
        ExprKind::Mapping(_) => "Mapping".into(),
        ExprKind::Attribute(attribute) => format!("Attribute{}", flag(attribute.null_safe, " ?.")),
        ExprKind::Index(..) => "Index".into(),
        ExprKind::Slice(_, start, length) => {
            format!("Slice {}:{}", flag(start.is_some(), "start"), flag(length.is_some(), "length"))
        }
        ExprKind::Function(call) => format!("Function {}", call.name.text),
        ExprKind::Filter(_, call) => format!("Filter {}", call.name.text),
        ExprKind::Test { negated, test, .. } => format!("Test {}{}", flag(*negated, "not "), test.name.text),
        ExprKind::Unary(operator, _) => format!("Unary {}", operator.text),
        ExprKind::Binary(_, operator, _) => format!("Binary {}", operator.text),
        ExprKind::Concat(_) => "Concat".into(),
        ExprKind::Conditional(..) => "Conditional".into(),
        ExprKind::Arrow(parameters, _) => format!("Arrow {}", names(parameters)),
        ExprKind::Assign(assignment) => format!("Assign {}", target_label(&assignment.target)),
    }
}

fn target_label(target: &Target) -> String {
    match target {
        Target::Variable(name) => name.text.to_string(),
        Target::Sequence(items) => format!("[{}]", listed(items.iter().map(names))),
        Target::Mapping(pairs) => {
            format!("{{{}}}", listed(pairs.iter().map(|(key, name)| format!("{}: {}", of_expr(key), name.text))))
        }
    }
}

fn flag(set: bool, text: &str) -> &str {
    if set { text } else { "" }
}

fn listed(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn names<'a>(names: impl IntoIterator<Item = &'a Name>) -> String {
    listed(names.into_iter().map(|name| name.text.to_string()))
}
