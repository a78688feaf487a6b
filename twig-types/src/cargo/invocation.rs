//! What the compiler was told, when this code runs inside it.

use std::path::PathBuf;
use std::sync::OnceLock;

use crate::disk::real;

/// The command line of the compiler that loaded the macro.
#[derive(Debug, Default)]
pub struct Invocation {
    /// The crate's first file.
    pub root: Option<PathBuf>,
    pub out_dir: Option<PathBuf>,
    /// Each `--cfg`, without spaces.
    pub cfgs: Vec<String>,
    /// Whether it builds for the machine that it runs on.
    pub is_native: bool,
}

impl Invocation {
    /// `None` in any other program, such as rust-analyzer.
    pub fn current() -> Option<&'static Self> {
        static CURRENT: OnceLock<Option<Invocation>> = OnceLock::new();
        let read = || {
            let program = std::env::current_exe().ok()?;
            let is_compiler = matches!(program.file_stem()?.to_str()?, "rustc" | "clippy-driver" | "rustdoc");
            is_compiler.then(|| {
                Self::parse(std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned()))
            })
        };
        CURRENT.get_or_init(read).as_ref()
    }

    pub fn parse(arguments: impl Iterator<Item = String>) -> Self {
        let expand = |argument: String| match argument.strip_prefix('@').map(std::fs::read_to_string) {
            Some(Ok(file)) => file.lines().map(str::to_owned).collect(),
            _ => vec![argument],
        };
        let mut invocation = Self { is_native: true, ..Self::default() };
        let mut arguments = arguments.flat_map(expand);
        while let Some(argument) = arguments.next() {
            let (flag, joined) =
                argument.split_once('=').map_or((&*argument, None), |(flag, value)| (flag, Some(value)));
            let mut value = || joined.map(str::to_owned).or_else(|| arguments.next()).unwrap_or_default();
            match flag {
                "--cfg" => invocation.cfgs.push(value().replace(' ', "")),
                "--test" => invocation.cfgs.push("test".to_owned()),
                "--target" => invocation.is_native = false,
                "--out-dir" => invocation.out_dir = Some(value().into()),
                _ if argument.ends_with(".rs") && !argument.starts_with('-') => {
                    invocation.root = Some(real(argument.as_ref()))
                }
                _ => {}
            }
        }
        invocation
    }

    pub fn features(&self) -> Vec<String> {
        self.cfgs
            .iter()
            .filter_map(|cfg| cfg.strip_prefix("feature="))
            .map(|name| name.trim_matches('"').to_owned())
            .collect()
    }
}
