//! Prints one page in English and in Polish, which has three plural forms. The catalog is embedded in the program.
//!
//!     cargo run --example languages --features i18n

use twig::Template;

#[derive(Template)]
#[template(path = "basket.html.twig", config = "examples/languages/twig.toml")]
struct Basket<'a> {
    #[template(locale)]
    locale: &'a str,
    name: &'a str,
    lines: &'a [Line],
}

struct Line {
    product: &'static str,
    packets: u32,
}

fn basket(locale: &str) -> Basket<'_> {
    let lines = &[
        Line { product: "Assam", packets: 1 },
        Line { product: "Sencha", packets: 3 },
        Line { product: "Rooibos", packets: 12 },
    ];
    Basket { locale, name: "Tea & Co", lines }
}

fn main() -> Result<(), twig::Error> {
    for locale in ["en", "pl"] {
        println!("{}", basket(locale).render()?);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const ENGLISH: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Your basket</title>
<h1>Welcome back, <b>Tea &amp; Co</b>!</h1>
<ul>
  <li>Assam: one packet</li>
  <li>Sencha: 3 packets</li>
  <li>Rooibos: 12 packets</li>
</ul>
<button>Order</button>
<a href="/help" title="Delivery &amp; returns">Help</a>
</html>
"#;

    const POLISH: &str = r#"<!doctype html>
<html lang="pl">
<meta charset="utf-8">
<title>Twój koszyk</title>
<h1>Witaj ponownie, <b>Tea &amp; Co</b>!</h1>
<ul>
  <li>Assam: jedna paczka</li>
  <li>Sencha: 3 paczki</li>
  <li>Rooibos: 12 paczek</li>
</ul>
<button>Zamów</button>
<a href="/help" title="Dostawa i zwroty">Pomoc</a>
</html>
"#;

    #[test]
    fn the_page_is_in_the_language_of_each_render() {
        assert_eq!(basket("pl").render().unwrap(), POLISH);
        assert_eq!(basket("en").render().unwrap(), ENGLISH);
    }
}
