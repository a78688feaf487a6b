//! A short notation for the analysed form: `<a>` is a print, `html(a)` escapes, and `html!(a)` escapes by force.

use twig_core::analyze::ir::*;

fn joined<T>(items: impl IntoIterator<Item = T>, glue: &str, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(glue)
}

pub fn body(statements: &[Stmt]) -> String {
    joined(statements, "", |statement| match statement {
        Stmt::Text(text) => text.to_string(),
        Stmt::Print(value) => format!("<{}>", expr(value)),
        Stmt::If { branches, otherwise } => {
            let branches = joined(branches, "", |(test, then)| format!("if {} {{{}}} ", expr(test), body(then)));
            format!("{branches}else {{{}}}", body(otherwise))
        }
        Stmt::Match(tag) => {
            let arm = |arm: &Arm| {
                format!(" when{} {{{}}}", joined(&arm.guard, "", |e| format!(" {}", expr(e))), body(&arm.body))
            };
            format!("match {}{}", expr(&tag.value), joined(&tag.arms, "", arm))
        }
        Stmt::For(each) => {
            let names = joined(each.key.iter().chain([&each.value]), ",", |name| name.to_string());
            let sources = joined([&each.iterable].into_iter().chain(&each.condition), " if ", expr);
            format!("for {names} in {sources} {{{}}} else {{{}}}", body(&each.body), body(&each.otherwise))
        }
        Stmt::Set(pairs) => joined(pairs, ", ", |(name, value)| format!("{name} := {}", expr(value))) + ";",
        Stmt::With { variables, only, body: inner } => {
            format!("with {} {only} {{{}}}", joined(variables, "", expr), body(inner))
        }
        Stmt::Do(value) => format!("do {};", expr(value)),
        Stmt::Import(id) => format!("import {};", id.0),
        Stmt::Flush => "flush;".into(),
        Stmt::Deprecated(message) => format!("deprecated {};", expr(message)),
    })
}

pub fn expr(value: &Expr) -> String {
    match &value.kind {
        ExprKind::Literal(Literal::Null) => "null".into(),
        ExprKind::Literal(Literal::Bool(value)) => value.to_string(),
        ExprKind::Literal(Literal::Int(value)) => value.to_string(),
        ExprKind::Literal(Literal::Float(value)) => format!("{value:?}"),
        ExprKind::Literal(Literal::Text(text)) => format!("'{text}'"),
        ExprKind::Variable(name) => name.to_string(),
        ExprKind::Context => "_context".into(),
        ExprKind::Array(items) => format!("[{}]", entries(items)),
        ExprKind::Attribute(attribute) => access(attribute),
        ExprKind::Defined(inner) => format!("defined({})", expr(inner)),
        ExprKind::Not(inner) => format!("not({})", expr(inner)),
        ExprKind::And(left, right) => format!("({} and {})", expr(left), expr(right)),
        ExprKind::Or(left, right) => format!("({} or {})", expr(left), expr(right)),
        ExprKind::Conditional(test, then, other) => format!("({} ? {} : {})", expr(test), expr(then), expr(other)),
        ExprKind::Fallback(fallback) => {
            let escape = joined(&fallback.escape, "", |how| format!(" {}", escaper(how)));
            format!("({}{escape} if not {:?} else {})", expr(&fallback.value), fallback.when, expr(&fallback.otherwise))
        }
        ExprKind::Concat(parts) => format!("({})", joined(parts, " ~ ", expr)),
        ExprKind::Call(call) => {
            let name = match &call.callee {
                Callee::Builtin(builtin) => format!("{builtin:?}"),
                Callee::Custom(custom) => format!("@{}", custom.name),
            };
            let rest = if call.rest.is_empty() { String::new() } else { format!("; {}", entries(&call.rest)) };
            format!("{name}({}{rest})", joined(&call.arguments, ", ", expr))
        }
        ExprKind::Arrow(names, inner) => format!("({} => {})", names.join(","), expr(inner)),
        ExprKind::Escape(escape) => {
            format!("{}{}({})", escaper(&escape.escaper), if escape.forced { "!" } else { "" }, expr(&escape.value))
        }
        ExprKind::Capture(inner) => format!("capture{{{}}}", body(inner)),
        ExprKind::Block { name, template } => {
            format!("block({})", joined([name].into_iter().chain(template), ", ", |e| expr(e)))
        }
        ExprKind::Parent(name) => format!("parent({name})"),
        ExprKind::Macro(call) => {
            format!(
                "{}::{}({})",
                call.import.map_or("self".into(), |id| id.0.to_string()),
                call.name.as_text().map_or_else(|| expr(&call.name), ToString::to_string),
                entries(&call.arguments)
            )
        }
        ExprKind::Include(include) => inclusion(include),
    }
}

fn access(attribute: &Attribute) -> String {
    let (object, key) = (expr(&attribute.object) + if attribute.null_safe { "?" } else { "" }, expr(&attribute.key));
    match &attribute.access {
        Access::Any => format!("{object}.{key}"),
        Access::Index => format!("{object}[{key}]"),
        Access::Call(arguments) => format!("{object}.{key}({})", entries(arguments)),
    }
}

fn inclusion(include: &Include) -> String {
    let target = match &include.target {
        Target::Named(name) => expr(name),
        Target::Embedded(module) => format!("embed {}", joined(&module.parent, "", expr)),
    };
    let flags = [&include.with_context, &include.ignore_missing, &include.sandboxed];
    format!("include({target}, {})", joined(include.variables.iter().chain(flags), ", ", expr))
}

fn entries(items: &[Entry]) -> String {
    joined(items, ", ", |entry| match entry {
        Entry::Item(value) => expr(value),
        Entry::Pair(key, value) => format!("{}: {}", expr(key), expr(value)),
        Entry::Spread(items) => format!("...{}", expr(items)),
    })
}

fn escaper(escaper: &Escaper) -> &str {
    match escaper {
        Escaper::Builtin(strategy) => strategy.name(),
        Escaper::Custom(name) => name,
        Escaper::Contextual(_) => "contextual",
    }
}
