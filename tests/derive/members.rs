use std::ops::Deref;

use twig::Template;

use crate::{fails, renders};

mod shop {
    pub struct Item {
        price: u32,
        pub name: &'static str,
        pub r#type: &'static str,
        pub max: u8,
        pub count: u8,
        pub unit_size: u8,
        pub reviews: Vec<u8>,
    }

    pub trait Labelled {
        fn label(&self) -> String;
    }

    impl Labelled for Item {
        fn label(&self) -> String {
            format!("<{}>", self.name)
        }
    }

    impl Item {
        pub fn new() -> Self {
            Self { price: 250, name: "", r#type: "tool", max: 9, count: 2, unit_size: 3, reviews: vec![4, 5] }
                .name("saw")
        }

        pub fn name(self, name: &'static str) -> Self {
            Self { name, ..self }
        }

        pub fn price(&self) -> f64 {
            f64::from(self.price) / 100.0
        }

        pub fn get_maker(&self) -> Option<&str> {
            Some("acme")
        }

        pub fn is_in_stock(&self) -> bool {
            self.count > 0
        }

        pub fn has_reviews(&self) -> bool {
            !self.reviews.is_empty()
        }

        pub fn total(&self, count: u32, currency: &str) -> String {
            format!("{} {currency}", self.price * count)
        }

        pub fn beats(&self, other: &Self) -> bool {
            self.price >= other.price
        }

        pub fn letters(&self) -> impl Iterator<Item = char> {
            self.name.chars()
        }

        pub fn share(&self, parts: u32) -> Result<u32, String> {
            self.price.checked_div(parts).ok_or_else(|| "no parts".to_owned())
        }
    }
}

use shop::{Item, Labelled};

const MEMBERS: &str = "2.5 saw tool 9 2 3 acme 1 1 &lt;saw&gt; 500 EUR 1 s-a-w 125 45 1";

#[test]
fn fields_methods_and_getters_where_the_derive_sees_them() {
    #[derive(Template)]
    #[template(path = "members.twig", dirs = "tests/derive/templates")]
    struct Page {
        item: Box<Item>,
    }
    assert_eq!(Page { item: Box::new(Item::new()) }.to_string(), MEMBERS);
}

#[test]
#[allow(deprecated, reason = "a getter with a prefix gets a warning on a type that cannot be read")]
fn fields_methods_and_getters_where_only_rustc_sees_them() {
    renders!("{% include 'members.twig' %}", MEMBERS, item: Option<Item> = Some(Item::new()));
}

#[test]
fn an_error_of_a_method_fails_the_render_with_its_place() {
    fails!("\n {{ item.share(0) }}", ["Page:2:10", "no parts"], item: Item = Item::new());
    fails!("{{ item.share(-1) }}", ["Page:1:9", "u32"], item: Item = Item::new());
}

#[test]
fn methods_by_value_and_through_deref() {
    #[derive(Clone, Copy)]
    enum Size {
        Large,
    }
    impl Size {
        fn code(self) -> &'static str {
            "L"
        }
    }
    struct Boxed(Item);
    impl Deref for Boxed {
        type Target = Item;
        fn deref(&self) -> &Item {
            &self.0
        }
    }
    #[derive(Template)]
    #[template(
        source = "{{ size.code }}{{ size.code() }} {{ boxed.type }} {{ boxed.maker }} {{ boxed.total(1, 'X') }} {{ text.len }} {{ text.repeat(2) }}"
    )]
    struct Page {
        size: Size,
        boxed: Boxed,
        text: String,
    }
    assert_eq!(
        Page { size: Size::Large, boxed: Boxed(Item::new()), text: "ab".into() }.to_string(),
        "LL tool acme 250 X 2 abab"
    );
}

#[test]
fn a_known_struct_says_what_is_defined() {
    #[derive(Template)]
    #[template(
        source = "{% if item.colour is defined %}{{ item.colour }}{% else %}plain{% endif %} {{ item.name is defined }}"
    )]
    struct Page {
        item: Item,
    }
    assert_eq!(Page { item: Item::new() }.to_string(), "plain 1");
}

#[test]
#[allow(dead_code, non_camel_case_types, non_snake_case, unused_macros)]
fn no_name_of_the_generated_code_collides() {
    struct Result;
    struct Ok;
    struct Some;
    struct None;
    struct str;
    struct Vec;
    struct i64;
    struct out;
    mod core {}
    mod std {}
    #[derive(Template)]
    #[template(source = "{% for i in out %}{{ i }}{{ w }}{{ __w }}{{ __f0 }}{{ cx|upper }}{{ f }}{% endfor %}\
                         {% macro m(n) %}{{ n ? _self.m(n - 1) }}{% endmacro %}{{ _self.m(out|length) }}")]
    struct Page {
        out: [u8; 1],
        w: u8,
        __w: u8,
        __f0: u8,
        cx: char,
        f: u8,
    }
    assert_eq!(Page { out: [1], w: 2, __w: 3, __f0: 4, cx: 'x', f: 5 }.to_string(), "1234X5");
}

#[test]
fn arguments_fit_optional_and_generic_parameters() {
    struct Tool;
    impl Tool {
        fn has(&self, item: Option<&Item>) -> bool {
            item.is_some()
        }
        fn glue(&self, words: &[&str]) -> String {
            words.concat()
        }
        fn widen(&self, number: impl Into<u64>, unit: impl AsRef<str>) -> String {
            format!("{}{}", number.into(), unit.as_ref())
        }
    }
    renders!("{{ t.has(null) }}|{{ t.has(item) }}|{{ t.widen(item.max, item.type) }}|{{ t.glue(['a', 'b']) }}{{ t.glue(['c', item.type]) }}", "|1|9tool|abctool", t: Tool = Tool, item: Option<Item> = Some(Item::new()));
}
