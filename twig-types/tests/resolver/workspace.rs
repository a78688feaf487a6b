use std::fs;
use std::path::Path;

use twig_types::{Access, Resolver, Type};

pub const POST: &str =
    "pub struct Post { pub comments: u32 } impl Post { pub fn has_comments(&self) -> bool { true } }";

pub struct Workspace(tempfile::TempDir);

impl Workspace {
    /// Each `NAME/src/lib.rs` becomes a path dependency. `POST` in a text stands for the constant.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let workspace = Self(tempfile::tempdir().unwrap());
        let mut dependencies = String::new();
        for name in files.iter().filter_map(|(path, _)| path.strip_suffix("/src/lib.rs")) {
            workspace.write(&format!("{name}/Cargo.toml"), &manifest(name.rsplit('/').next().unwrap(), ""));
            dependencies += &format!("{:?} = {{ path = {name:?} }}\n", name);
        }
        workspace.write("Cargo.toml", &manifest("app", &dependencies));
        files.iter().for_each(|(path, text)| workspace.write(path, text));
        workspace
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.root().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.replace("POST", POST)).unwrap();
    }

    /// For the last `struct Page` of `file`, which must end its line.
    pub fn page_in(&self, file: &str) -> Resolver {
        let path = self.root().join(file);
        let text = fs::read_to_string(&path).unwrap();
        let (before, after) = text.split_at(text.rfind("struct Page").unwrap());
        let input = syn::parse_str(after.lines().next().unwrap()).unwrap();
        Resolver::new(self.root(), &input, Some((&path, before.matches('\n').count() + 1)))
    }

    pub fn page(&self) -> Resolver {
        self.page_in("src/main.rs")
    }
}

pub fn manifest(name: &str, dependencies: &str) -> String {
    format!("[package]\nname = {name:?}\nversion = \"1.0.0\"\nedition = \"2024\"\n[dependencies]\n{dependencies}")
}

/// For a page that stands after `source` in the only file.
pub fn beside(source: &str) -> Kept {
    let workspace = Workspace::new(&[("src/main.rs", &format!("{source}\nstruct Page;"))]);
    Kept { resolver: workspace.page(), _workspace: workspace }
}

/// A resolver that keeps its files.
pub struct Kept {
    resolver: Resolver,
    _workspace: Workspace,
}

impl std::ops::Deref for Kept {
    type Target = Resolver;

    fn deref(&self) -> &Resolver {
        &self.resolver
    }
}

/// What `value.name` or `value.name(a, b)` means for a value of the type that is written `ty`.
pub fn meaning(resolver: &Resolver, ty: &str, name: &str) -> String {
    meaning_on(resolver, &resolver.resolve_text(ty), name)
}

pub fn meaning_on(resolver: &Resolver, ty: &Type, name: &str) -> String {
    let (name, arguments) = name
        .split_once('(')
        .map_or((name, None), |(name, rest)| (name, Some(rest.matches(char::is_alphabetic).count())));
    shown(&resolver.access(ty, name, arguments))
}

fn shown(access: &Access) -> String {
    match access {
        Access::Field { derefs, field } => format!("{}{}: {}", "*".repeat(*derefs), field.name, field.ty),
        Access::Method { derefs, method } => format!("{}{method}", "*".repeat(*derefs)),
        Access::Key { derefs, map } => format!("{}key of {map}", "*".repeat(*derefs)),
        Access::Either { predicate, then, otherwise } => {
            format!("if {predicate} {} else {}", shown(then), shown(otherwise))
        }
        Access::Open(open) if open.may_have_field => "may be a field".to_owned(),
        Access::Open(open) if open.is_plausible => "may be a method".to_owned(),
        Access::Open(open) => open.error.to_string(),
        Access::Private(error) | Access::Refused(error) => error.message().to_owned(),
    }
}
