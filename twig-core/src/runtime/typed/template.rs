//! The trait that the derive implements.

use std::fmt::{self, Display};
use std::io;

use super::{ByDefault, ByTemplate, Ref, Unable};
use crate::runtime::nesting::Nested;
use crate::runtime::output::{self, Output, SizeHint};
use crate::{Result, Strategy};

/// What the derive knows of a template.
pub struct About {
    /// How long its output tends to be.
    pub size: SizeHint,
    /// The media type for its extension.
    pub content_type: &'static str,
    /// How it escapes by default.
    pub strategy: Option<Strategy>,
}

/// A type that renders a template. Derive it with `#[derive(Template)]`.
///
/// Every template is also [`Display`]. That can only fail with [`fmt::Error`], on which `format!` and `to_string`
/// panic, so prefer [`render`](Self::render) wherever the data could make the template fail.
pub trait Template: Display {
    /// Renders to a new string.
    ///
    /// # Errors
    ///
    /// A fault that only the data could show, such as a division by zero, with its place in the template.
    #[inline]
    fn render(&self) -> Result<String> {
        render(&self.twig_about().size, &|out| self.twig_render(out, None))
    }

    /// Appends to `string`.
    ///
    /// # Errors
    ///
    /// As [`render`](Self::render). `string` is then as it was.
    #[inline]
    fn render_into(&self, string: &mut String) -> Result<()> {
        render_into(&self.twig_about().size, string, &|out| self.twig_render(out, None))
    }

    /// Streams to `writer` in bounded memory. `{% flush %}` flushes it.
    ///
    /// # Errors
    ///
    /// As [`render`](Self::render), and any error of `writer`. Part of the page may have been written by then.
    fn write_into(&self, writer: &mut dyn io::Write) -> Result<()> {
        output::write_into(writer, |out| enter(self, out, None))
    }

    /// Renders one of the blocks listed in `#[template(blocks = [...])]`.
    ///
    /// # Errors
    ///
    /// As [`render`](Self::render), and if `name` is not listed.
    fn render_block(&self, name: &str) -> Result<String> {
        render(&SizeHint::new(0), &|out| self.twig_render(out, Some(name)))
    }

    /// The media type that goes with the template's extension, such as `text/html; charset=utf-8`.
    fn content_type(&self) -> &'static str {
        self.twig_about().content_type
    }

    #[doc(hidden)]
    fn twig_render(&self, out: &mut Output<'_>, block: Option<&str>) -> Result<()>;

    #[doc(hidden)]
    fn twig_about(&self) -> &'static About;
}

/// A page as its driver sees it. The drivers are not generic, so that all pages share one copy.
type Page<'a> = &'a dyn Fn(&mut Output<'_>) -> Result<()>;

fn render(size: &SizeHint, page: Page) -> Result<String> {
    let _nested = Nested::enter()?;
    output::render(size, page)
}

fn render_into(size: &SizeHint, string: &mut String, page: Page) -> Result<()> {
    let _nested = Nested::enter()?;
    output::render_into(size, string, page)
}

/// Renders a template that may be inside another.
#[inline]
pub(super) fn enter<T: Template + ?Sized>(template: &T, out: &mut Output<'_>, block: Option<&str>) -> Result<()> {
    let _nested = Nested::enter()?;
    template.twig_render(out, block)
}

macro_rules! forward {
    ($($pointer:ty),+) => {$(
        impl<T: Template + ?Sized> Template for $pointer {
            #[inline]
            fn twig_render(&self, out: &mut Output<'_>, block: Option<&str>) -> Result<()> {
                (**self).twig_render(out, block)
            }

            #[inline]
            fn twig_about(&self) -> &'static About {
                (**self).twig_about()
            }
        }
    )+};
}

forward!(&T, Box<T>, std::rc::Rc<T>, std::sync::Arc<T>);

/// The body of a template's `Display` impl. With `report`, an error is printed before it is lost in a `fmt::Error`.
pub fn display(template: &dyn Template, f: &mut fmt::Formatter<'_>, report: bool) -> fmt::Result {
    let rendered = output::display(&template.twig_about().size, f, |out| enter(template, out, None));
    rendered.unwrap_or_else(|error| {
        if report {
            eprintln!("error: {error}");
        }
        Err(fmt::Error)
    })
}

/// Renders a value that `include` names, if it is itself a template.
pub trait Embed<T: ?Sized>: Sized {
    /// Whether `value` was a template.
    #[inline]
    fn embed(self, _value: Ref<'_, T>, _out: &mut Output<'_>) -> Result<bool> {
        Ok(false)
    }
}

impl<T: Template + ?Sized> Embed<T> for ByTemplate {
    #[inline]
    fn embed(self, value: Ref<'_, T>, out: &mut Output<'_>) -> Result<bool> {
        match value {
            Ref::To(template) => enter(template, out, None).map(|()| true),
            Ref::Other(_) => Ok(false),
        }
    }
}

impl<T: ?Sized> Embed<T> for ByDefault {}

impl<T: ?Sized> Embed<T> for Unable {}

ladder! {
    /// Whether a value is a template, where it might also be a name.
    including<T>(Ref<'_, T>): Embed<T> = ByTemplate, ByDefault
}

ladder! {
    /// Whether a value is a template, where no name would do.
    embedding<T>(Ref<'_, T>): Embed<T> = ByTemplate, Unable
}
