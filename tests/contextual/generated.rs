//! Prints hostile values into generated pages, and has html5ever read them back. `TWIG_PAGES` sets how many pages.

use fastrand::Rng;
use serde_json::json;

use crate::dom::{Dom, scheme};
use crate::environment;

/// What a hostile value is put together from.
const HOSTILE: [&str; 36] = [
    "\"",
    "'",
    "`",
    "\\",
    " ",
    "\t",
    "\n",
    "<",
    ">",
    "/",
    "=",
    "&",
    ":",
    "${",
    "*/",
    "//",
    "%22",
    ";",
    "}",
    ")",
    "é😀",
    "\u{2028}",
    "</script>",
    "</style>",
    "</title>",
    "<!--",
    "-->",
    "<img src=x>",
    " onload=a ",
    "&quot;",
    "quot",
    "#106;",
    "javascript:",
    "java",
    "script:",
    "data:",
];

/// Pieces of a page. `§` is another piece, and each of `TSCVQ` after `@` a value: in text, a JavaScript string,
/// JavaScript code, CSS or a query. `@U` is part of a link, and `@?` anything else.
const PIECES: [&str; 44] = [
    "<p>@T</p>§",
    "a < b @T §",
    "<div title=\"@T\" class='>@T'>§</div>",
    "<div title=@T id=@? lang=@?@? dir = @?>§</div>",
    "<input {% if yes %}checked{% endif %} {{ no ? 'id=\"a\"' }} value=\"@T\"/>",
    "<title><a href=\"@T</title>§",
    "<textarea></text><script>@T</TEXTAREA >§",
    "<xmp><script></xmp><!-- <script> @T --!>§",
    "<!--><script>f(@C)</script>",
    "<script>f(\"@S\", '@S', `@S ${ {a: `@S`}[@C] } @S`, @C)</script>§",
    "<script>// it's\nf(@C); /* \" */ g(\"\\\"@S\\\\\", @C)</script>",
    "<script>a = b / 2, c = '@S' / d[0] / 3 + /['/]@S/.test(@C)</script>",
    "<script>if (f(a)) /'/.test(@C); else return /\"/.test(a++ / 2, @C, a.in / 2, '@S')</script>",
    "<script><!-- it's\nf('<script></script>', @C)\n//--></script>§",
    "<script>f({% for i in 1..2 %}@C, '@S', {% endfor %})</script>",
    "<SCRIPT type=' Module ' type=text/html>f(@C)</SCRIPT>",
    "<script type=\"application/ld+json\">{\"a\": @C, \"b\": \"@S\"}</script>",
    "<script type=text/template><b>@?</b></script>§",
    "<b onclick=\"f('@S', @C, &quot;@S&#34;, @C)\">§</b>",
    "<b ONLOAD='f(\"@S\", a &&@?)' onblur=f(@C) id=a></b>",
    "<b onclick='f(\"?a&@?\", @C)'></b>",
    "<b style=\"color: @V; content: '@V'\"></b>",
    "<style>/* it's */ a { b: url(//a/*) @V; content: \"\\\"@V\" }</style>§",
    "<a href=\"@U\">§</a>",
    "<a href=' @U@U@U'></a>",
    "<a href=@U@U id=a></a>",
    "<a href=\"@U://@U\"></a>",
    "<a href=\"@U@U{% if yes %}:{% endif %}@U\"></a>",
    "<a href=\"@U{% if no %}:{% endif %}@U\"></a>",
    "<a href=\"java@U\"></a><a href=\"@Uscript&colon;\"></a><a href=\"&@U\"></a>",
    "<a href=\"{% if no %}/{% endif %}@U\"></a>",
    "<a href=\"{% for i in 1..2 %}@U{% endfor %}\"></a>",
    "{% set link %}{{ x0 }}{{ x1 }}{% endset %}<a href=\"{{ link }}\"></a>",
    "{% set part %}<i title=\"{{ x0 }}\">'</i>{% endset %}<b title=\"{{ part }}\" id='{{ part }}' lang={{ part }}></b>",
    "<a href=\"/@U?a=@Q&amp;b=@Q#@Q\"></a>",
    "<svg><a xlink:href=\"@U\"><title><a href=\"@U\"></a></title></a></svg>§",
    "<svg><style/><script>f(&quot;@S&quot;, @C)</script></svg><title><a href=\"@T</title>",
    "<svg><foreignObject><textarea><a href=\"@T</textarea></foreignObject></svg>",
    "<iframe srcdoc=\"<p title='@T'>@T<a href='@U'></a><script>f(@C, &quot;@S&quot;)</script>\"></iframe>§",
    "{% if yes %}§{% else %}§{% endif %}",
    "{% if no %}<script>f({% else %}<script>g({% endif %}@C)</script>",
    "{% for i in 1..2 %}§{% endfor %}",
    "{% include 'open.twig' %}f(@C)</script>",
    "§§§",
];

/// Scraps that make pages nobody would write.
const SCRAPS: [&str; 44] = [
    "<a ",
    "<b",
    "</a>",
    ">",
    ">",
    "/>",
    " ",
    " ",
    "=",
    "\"",
    "\"",
    "'",
    "\n",
    "href=",
    " href=\"",
    " title=",
    " onclick=",
    " style=",
    "<iframe srcdoc=",
    "</iframe>",
    "<script>",
    "<script ",
    "</script>",
    "</script",
    "<style>",
    "</style>",
    "<title>",
    "</title>",
    "<textarea>",
    "</textarea>",
    "<svg>",
    "</svg>",
    "<p>",
    "<!-- ",
    " -->",
    "&",
    "&quot;",
    ":",
    "/",
    "?",
    "@?",
    "@?",
    "@?",
    "@?",
];

const VALUES: usize = 4;

/// The text on either side of a value, which no escaping changes.
const MARKS: [&str; 2] = ["Zq", "qZ"];

struct Page {
    rng: Rng,
    macros: String,
    parts: Vec<(String, String)>,
}

impl Page {
    fn new(seed: u64) -> Self {
        let parts = vec![("open.twig".to_owned(), "<script>".to_owned())];
        Self { rng: Rng::with_seed(seed), macros: String::new(), parts }
    }

    fn expand(&mut self, piece: &str, depth: usize) -> String {
        let (mut text, mut characters) = (String::new(), piece.chars());
        while let Some(c) = characters.next() {
            match c {
                '@' => text += &self.value(characters.next().unwrap()),
                '§' if depth > 0 => {
                    let piece = self.rng.choice(PIECES).unwrap();
                    text += &self.expand(piece, depth - 1);
                }
                '§' => {}
                _ => text.push(c),
            }
        }
        text
    }

    /// A print, which takes one of the ways that a value may have to its place.
    fn value(&mut self, kind: char) -> String {
        let (index, name) = (self.rng.usize(..VALUES), format!("part{}", self.parts.len()));
        let print = format!("{{{{ x{index} }}}}");
        self.parts.push((name.clone(), print.clone()));
        let print = match self.rng.usize(..12) {
            0 => format!("{{{{ include('{name}') }}}}"),
            1 => format!("{{% block {name} %}}{print}{{% endblock %}}"),
            2 => {
                self.macros += &format!("{{% macro {name}(x{index}) %}}{print}{{% endmacro %}}");
                format!("{{{{ _self.{name}(x{index}) }}}}")
            }
            3 => format!("{{{{ yes ? x{index} : x0 ~ '' }}}}"),
            4 => format!("{{{{ x{index} ?? 1 }}}}"),
            _ => print,
        };
        let [open, close] = MARKS;
        match kind {
            'U' | '?' => print,
            'C' => format!("/*{open}{kind}{index}*/{print}/*{close}*/"),
            _ => format!("{open}{kind}{index}{print}{close}"),
        }
    }

    /// Compares the page with hostile values to the page with harmless ones. Tells whether it was accepted.
    fn check(mut self, text: &str) -> bool {
        let text = format!("{}{text}", self.macros);
        let parts = self.parts.iter().map(|(name, text)| (&**name, &**text));
        let env = environment(parts.chain([("page", &*text)]));
        let render = |x: &[String; VALUES]| {
            env.render("page", &json!({"x0": x[0], "x1": x[1], "x2": x[2], "x3": x[3], "yes": true, "no": false}))
        };
        let Ok(harmless) = render(&std::array::from_fn(|_| "http".to_owned())) else { return false };
        let harmless = Dom::parse(&harmless);
        for _ in 0..8 {
            let values = std::array::from_fn(|_| {
                (0..self.rng.usize(..4)).map(|_| self.rng.choice(HOSTILE).unwrap()).collect::<String>()
            });
            let page = match render(&values) {
                Ok(page) => page,
                Err(error) if error.message().contains("is printed as the name of") => continue,
                Err(error) => panic!("{text}\n{values:?}\n{error}"),
            };
            let (dom, shown) = (Dom::parse(&page), format!("\n{text}\n{values:?}\n{page}"));
            // A value that is a name is meant to change the tree.
            assert!(dom.shape == harmless.shape || harmless.shape.contains("http"), "{shown}");
            for scheme in dom.links.iter().filter_map(|link| scheme(link)) {
                assert!(scheme.ends_with("about"), "{scheme}{shown}");
            }
            for marked in dom.texts.iter().flat_map(|text| text.split(MARKS[0]).skip(1)) {
                let (kind, index) = (marked.as_bytes()[0], usize::from(marked.as_bytes()[1] - b'0'));
                let (printed, _) = marked[2..].split_once(MARKS[1]).expect(&shown);
                assert!(arrives(kind, printed, &values[index]), "{marked}{shown}");
            }
        }
        true
    }
}

/// Whether the language of its place reads `printed` as `value`, and as nothing more.
fn arrives(kind: u8, printed: &str, value: &str) -> bool {
    let is_only = |marks: &str| printed.chars().all(|c| c.is_ascii_alphanumeric() || marks.contains(c));
    let is_json = |text: &str| serde_json::from_str::<String>(text).is_ok_and(|read| read == value);
    match kind {
        b'S' => is_only(",._\\/") && is_json(&format!("\"{printed}\"")),
        b'C' => is_json(&printed[2..printed.len() - 2]),
        b'V' => is_only(" \\#%.,-+") && unescaped(printed, '\\', |text| text.split_once(' ').unwrap()) == value,
        b'Q' => {
            let bytes: Vec<_> = unescaped(printed, '%', |text| text.split_at(2)).chars().map(|c| c as u8).collect();
            is_only("-._~%") && bytes == value.as_bytes()
        }
        // A comment decodes no references.
        _ => {
            let references = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#039;", "'"), ("&amp;", "&")];
            printed == value
                || references.iter().fold(printed.to_owned(), |text, (from, to)| text.replace(from, to)) == value
        }
    }
}

/// `text` with the hexadecimal number after each `mark` as a character.
fn unescaped(text: &str, mark: char, split: fn(&str) -> (&str, &str)) -> String {
    let mut parts = text.split(mark);
    let first = parts.next().unwrap().to_owned();
    parts.map(split).fold(first, |all, (digits, rest)| {
        format!("{all}{}{rest}", char::from_u32(u32::from_str_radix(digits, 16).unwrap()).unwrap())
    })
}

fn pages() -> u64 {
    std::env::var("TWIG_PAGES").map_or(400, |count| count.parse().unwrap())
}

#[test]
fn hostile_values_arrive_whole_and_leave_the_tree_alone() {
    let mut refused = 0;
    for seed in 0..pages() {
        let mut page = Page::new(seed);
        let text = page.expand(PIECES[seed as usize % PIECES.len()], 3);
        let shown = text.clone();
        if !page.check(&text) {
            // What follows a value has to be in the same body, if it decides how that is escaped.
            assert!(["include('part", "block part", "_self.part"].iter().any(|call| shown.contains(call)), "{shown}");
            refused += 1;
        }
    }
    assert!(refused * 5 < pages(), "{refused} pages were refused");
}

#[test]
fn a_page_of_scraps_is_refused_or_keeps_its_tree() {
    let mut accepted = 0;
    for seed in 0..pages() * 3 {
        let mut page = Page::new(seed);
        let scraps: String = (0..page.rng.usize(2..14)).map(|_| page.rng.choice(SCRAPS).unwrap()).collect();
        let text = page.expand(&format!("{scraps} \"'><i>"), 0);
        accepted += u64::from(page.check(&text));
    }
    assert!(accepted > pages() * 2, "only {accepted} pages were accepted");
}
