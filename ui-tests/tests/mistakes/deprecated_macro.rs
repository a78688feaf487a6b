#![deny(deprecated)]

use twig::Template;

#[derive(Template)]
#[template(source = "{% macro old() %}{% deprecated 'use `new`' %}{% endmacro %}{{ _self.old() }}")]
struct Page;

fn main() {}
