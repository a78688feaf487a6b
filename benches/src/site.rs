//! A site of 40 pages on one layout, written as a workspace under `target/builds` from the files in `site/`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use crate::{HERE, Outcome};

/// Each template that pages are made from, and their fields beside the layout's.
const KINDS: [(&str, &str); 4] = [
    ("list", "posts: Vec<Post>, pager: Pager"),
    ("article", "post: Post"),
    ("order", "order: Order"),
    ("form", "member: User"),
];
const PAGES: usize = 40;
const UNUSED_FILES: usize = 2000;

/// Where the types are that the pages read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Models {
    Local,
    Apart,
    /// Apart, in a crate that also has thousands of files that no page uses.
    Crowded,
}

pub struct Site {
    pub dir: PathBuf,
    /// The engine's sites share it, so that its dependencies are built once.
    pub target: PathBuf,
    name: String,
}

fn write(path: PathBuf, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    // A file that keeps its time needs no new build.
    if fs::read_to_string(&path).is_ok_and(|old| old == text) { Ok(()) } else { fs::write(path, text) }
}

impl Site {
    /// `engine` is `twig` or `askama`.
    pub fn write(engine: &str, models: Models) -> Outcome<Self> {
        let (builds, name) = (Path::new(HERE).join("target/builds"), format!("{engine}-{models:?}").to_lowercase());
        let site = Self { dir: builds.join(&name), target: builds.join(format!("{engine}-target")), name };
        site.write_manifest(engine, models)?;
        site.write_models(models)?;
        site.write_pages(engine, models)?;
        Ok(site)
    }

    fn write_manifest(&self, engine: &str, models: Models) -> io::Result<()> {
        let name = &self.name;
        let engine = if engine == "twig" { "twig-rs = { path = '../../../..' }" } else { "askama = '0.16'" };
        let models = match models {
            Models::Local => String::new(),
            Models::Apart | Models::Crowded => format!("models = {{ package = '{name}-models', path = 'models' }}"),
        };
        // Cargo builds a downloaded crate without incremental state, so twig-rs is built that way too.
        let profiles = "[profile.dev.package.'*']\nincremental = false\n[profile.release]\nstrip = true";
        let package = format!("[package]\nname = '{name}'\nedition = '2024'\n[workspace]");
        write(self.dir.join("Cargo.toml"), &format!("{package}\n[dependencies]\n{engine}\n{models}\n{profiles}\n"))
    }

    fn write_models(&self, models: Models) -> io::Result<()> {
        let mut root = include_str!("../site/models.rs").to_owned();
        if models == Models::Local {
            return write(self.dir.join("src/models.rs"), &root);
        }
        for number in (0..UNUSED_FILES).filter(|_| models == Models::Crowded) {
            root += &format!("pub mod part{number};\n");
            let method =
                |n| format!("    pub fn step{n}(&self, by: u64) -> u64 {{\n        self.id * {n} + by\n    }}\n");
            let methods: String = (0..10).map(method).collect();
            let text = format!("pub struct Job{number} {{\n    pub id: u64,\n}}\n\nimpl Job{number} {{\n{methods}}}\n");
            write(self.dir.join(format!("models/src/part{number}.rs")), &text)?;
        }
        write(self.dir.join("models/src/lib.rs"), &root)?;
        write(
            self.dir.join("models/Cargo.toml"),
            &format!("[package]\nname = '{}-models'\nedition = '2024'\n", self.name),
        )
    }

    fn write_pages(&self, engine: &str, models: Models) -> io::Result<()> {
        let template = |name: &str| fs::read_to_string(format!("{HERE}/site/{engine}/{name}.html"));
        for name in ["layout", "macros", "account", "pager"] {
            write(self.dir.join(format!("templates/{name}.html")), &template(name)?)?;
        }
        let module = if models == Models::Local { "mod models;" } else { "" };
        let (mut code, mut calls) = (format!("{module}\nuse {engine}::Template;\nuse models::*;\n"), String::new());
        for (number, (kind, fields)) in KINDS.iter().cycle().take(PAGES).enumerate() {
            let page = template(kind)?.replace("NUMBER", &number.to_string());
            write(self.dir.join(format!("templates/page{number}.html")), &page)?;
            code += &format!("#[derive(Default, Template)]\n#[template(path = \"page{number}.html\")]\n");
            code += &format!("struct Page{number} {{ site: Site, user: User, {fields} }}\n");
            calls += &format!("    show::<Page{number}>();\n");
        }
        // The compiler may not know the data, or it would drop most of each page.
        code += "fn show<T: Default + Template>() {\n    \
                 println!(\"{}\", std::hint::black_box(&T::default()).render().unwrap());\n}\n";
        write(self.dir.join("src/main.rs"), &format!("{code}fn main() {{\n{calls}}}\n"))
    }

    /// Adds to the last text that a template prints.
    pub fn edit(&self, template: &str) -> io::Result<()> {
        let path = self.dir.join("templates").join(template);
        let mut text = fs::read_to_string(&path)?;
        text.insert(text.rfind("</").unwrap_or(0), '.');
        fs::write(path, text)
    }

    pub fn release_program(&self) -> PathBuf {
        self.target.join("release").join(&self.name)
    }

    /// Runs cargo, and gives the processor time that it took, in seconds.
    pub fn cargo(&self, arguments: &[&str], incremental: bool) -> Outcome<f64> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--target-dir").arg(&self.target).current_dir(&self.dir);
        // A compiler cache would hide the work.
        cargo.env("RUSTC_WRAPPER", "");
        if !incremental {
            cargo.arg("--config").arg(format!("profile.dev.package.{}.incremental=false", self.name));
        }
        let (before, output) = (time_of_children()?, cargo.output()?);
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(time_of_children()? - before)
    }
}

/// The seconds that the processes which this one has waited for have run.
fn time_of_children() -> Outcome<f64> {
    const TICKS_PER_SECOND: f64 = 100.0;
    let status = fs::read_to_string("/proc/self/stat").map_err(|_| "this measurement needs Linux")?;
    let user_and_system = status.rsplit(") ").next().unwrap_or_default().split(' ').skip(13).take(2);
    Ok(user_and_system.map(str::parse::<f64>).sum::<Result<f64, _>>()? / TICKS_PER_SECOND)
}
