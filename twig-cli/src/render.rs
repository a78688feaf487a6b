//! `twig render` and `twig profile`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueHint;
use twig_core::config::Config;
use twig_core::interpret::{Environment, Profile};
use twig_core::load::Files;
use twig_core::{Error, ErrorKind};

use crate::data::{self, Format};
use crate::failure::{Failure, Outcome};
use crate::project::{Project, template_name};
use crate::report;

const EXAMPLES: &str = "\
Examples:
  twig render page.html.twig --data page.yaml
  echo '{\"name\": \"Ada\"}' | twig render hello.twig --dir . --data -";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    page: Page,
}

#[derive(clap::Args)]
pub struct ProfileArguments {
    #[command(flatten)]
    page: Page,
    /// Write the times to an HTML page instead
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    html: Option<PathBuf>,
}

/// What to render.
#[derive(clap::Args)]
struct Page {
    /// The template's name, as `include` would take it, or its path within a template folder
    #[arg(value_hint = ValueHint::FilePath)]
    name: String,
    #[command(flatten)]
    project: Project,
    /// A JSON, YAML or TOML file of variables, or `-` for standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    data: Option<PathBuf>,
    /// The format of the data [default: by the extension, or else by the first line]
    #[arg(long, value_name = "FORMAT", requires = "data")]
    data_format: Option<Format>,
    /// Render only this block
    #[arg(long, value_name = "NAME")]
    block: Option<String>,
    /// Translate and format for this locale, such as `pl` or `pt_BR`
    #[arg(long)]
    locale: Option<String>,
    /// Allow only what `[sandbox]` in twig.toml lists, within its limits
    #[arg(long)]
    sandbox: bool,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.page.write(&mut io::stdout().lock(), None)
}

/// Renders the page for its times alone.
pub fn profile(arguments: ProfileArguments) -> Outcome {
    let mut profile = Profile::new();
    arguments.page.write(&mut io::sink(), Some(&mut profile))?;
    let Some(file) = &arguments.html else { return report::print(profile) };
    std::fs::write(file, profile.to_html())
        .map_err(|cause| Failure::misuse(format!("cannot write `{}`: {cause}", file.display())))
}

impl Page {
    fn write(&self, out: &mut dyn Write, profile: Option<&mut Profile>) -> Outcome {
        let config = self.project.load()?;
        let variables = match &self.data {
            Some(file) => data::read(file, self.data_format, &config.options.charset).map_err(Failure::Misuse)?,
            None => data::no_variables(),
        };
        if self.locale.is_some() && config.i18n.dir.is_none() {
            report::warning(
                &Error::new(ErrorKind::Config, "`--locale` has no catalogs, as twig.toml sets no `i18n.dir`")
                    .with_note("it still chooses how numbers, dates and names are written"),
            );
        }
        let name = resolve(&config, &self.name)?;
        let mut environment = Environment::with_config(config).map_err(Failure::Misuse)?;
        environment.set_sandboxed(self.sandbox);
        environment.set_deprecation_handler(report::warning);

        let mut render = environment.template(&name);
        if let Some(block) = &self.block {
            render = render.block(block);
        }
        if let Some(locale) = &self.locale {
            render = render.locale(locale);
        }
        if let Some(profile) = profile {
            render = render.profile(profile);
        }
        render.write_value(&variables, out)?;
        Ok(out.flush()?)
    }
}

/// A shell completes paths, not names, so the path of a file in a template folder stands for its name.
fn resolve(config: &Config, name: &str) -> Outcome<String> {
    let (files, path) = (Files::new(config), Path::new(name));
    if matches!(files.find(name), Ok(Some(_))) || !path.is_file() {
        return Ok(name.to_owned());
    }
    match template_name(config, path) {
        Some(name) if files.find(&name)?.and_then(|found| found.canonicalize().ok()) == path.canonicalize().ok() => {
            Ok(name)
        }
        Some(other) => Err(Failure::misuse(format!("`{name}` is hidden by the `{other}` of an earlier folder"))),
        None => {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            let help = format!("that file is not in a template folder; add `--dir {}`", folder.display());
            Err(files.not_found(name).with_help(help).into())
        }
    }
}
