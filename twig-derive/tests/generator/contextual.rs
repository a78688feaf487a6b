//! What `autoescape = "contextual"` costs, and what it refuses while compiling.

use quote::quote;

use crate::expansions::{expansion_of, root};

fn inline(source: &str, autoescape: &str) -> String {
    expansion_of("Tagged", &quote!(source = #source, autoescape = #autoescape), &["interpreter"])
}

#[test]
fn text_and_quoted_attributes_get_the_code_of_html() {
    let values = "{{ title }} {{ count }} {{ count + 1 }} {{ note }} {{ status }} {{ post.author.name|upper }} \
        {{ post.excerpt(3) }} {{ note ?? 'none' }} {{ title|default('x') }} {{ post.long ? 'a' : title }} \
        {{ title ~ count }} {{ title|length }} {{ title|e }} {{ title|raw }} {{ _self.name(title) }} \
        {% for post in posts %}{{ post.title }} {{ loop.index }}{% endfor %}";
    let source = format!(
        "{{% macro name(text) %}}{{{{ text }}}}{{% endmacro %}}<title>{values}</title>\
         <a class=\"{values}\" href='/a/{values}' {{% if count %}}hidden{{% endif %}}>{values}</a><!-- {values} -->"
    );
    let code = inline(&source, "contextual");
    assert!(code.contains("html_once") && !code.contains("compile_error"), "{code}");
    assert_eq!(code, inline(&source, "html"));
}

#[test]
fn every_construct_between_tags_gets_the_code_of_html() {
    for file in std::fs::read_dir(root().join("templates")).unwrap().map(|entry| entry.unwrap().path()) {
        let name = file.file_name().unwrap().to_str().unwrap();
        // One prints a tag's name, and the other hands the setting itself to the interpreter.
        if file.is_file() && !matches!(name, "macro.twig" | "sandbox.twig") {
            let [contextual, html] =
                ["contextual", "html"].map(|mode| expansion_of("Page", &quote!(path = #name, autoescape = #mode), &[]));
            assert_eq!(contextual, html, "{name}");
        }
    }
}

#[test]
fn a_fault_stops_the_build_at_its_line() {
    let cases = [
        ("{% if count %}<script>{% endif %}", "one branch ends in JavaScript code, and another in text"),
        ("{% for post in posts %}<a href='{% endfor %}", "the body of this loop starts in text"),
        ("{% macro a(x) %}{{ x }}{% endmacro %}<script>// {{ _self.a(1) }}", "in a script's comment"),
        ("{% macro a() %}<script>{% endmacro %}{% set b = _self.a() %}", "has to end between tags"),
        ("<script>{{ include('text.twig', sandboxed = true) }}", "can only be printed between tags"),
    ];
    for (source, message) in cases {
        let code = inline(&format!("\n{source}"), "contextual");
        let error = code.split_once("compile_error!").unwrap_or_else(|| panic!("{source} was accepted")).1;
        assert!(error.contains("Tagged:2:") && error.contains(message) && error.contains("help:"), "{code}");
    }
}
