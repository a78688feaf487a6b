//! A type is what it stands for.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, AtomicU32};

use blog::Priority;
use twig::Template;

struct Wrapped<T>(T);

impl<T> Deref for Wrapped<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

#[test]
fn what_a_newtype_dereferences_to() {
    #[derive(Template)]
    #[template(source = "{{ text ? 'y' : 'n' }}{{ text|length }}{{ text|upper }}{{ text == 'ab' }} \
                         {{ count ? 'y' : 'n' }}{{ count + 1 }} \
                         {{ list is empty ? 'n' : list[0] }}{% for n in list %}{{ n }}{% endfor %}{{ 4 in list }} \
                         {{ map.a ?? 'n' }}{{ map|keys|join }} {{ json.a ?? 'n' }}")]
    struct Page {
        text: Wrapped<String>,
        count: Wrapped<u8>,
        list: Wrapped<Vec<u8>>,
        map: Wrapped<BTreeMap<&'static str, u8>>,
        json: Wrapped<serde_json::Value>,
    }
    let page = |text: &str, count, list: &[u8], map: &[_], json| Page {
        text: Wrapped(text.into()),
        count: Wrapped(count),
        list: Wrapped(list.into()),
        map: Wrapped(map.iter().copied().collect()),
        json: Wrapped(json),
    };
    assert_eq!(page("", 0, &[], &[], serde_json::json!({})).render().unwrap(), "n0 n1 n n n");
    let full = page("ab", 2, &[3, 4], &[("a", 5)], serde_json::json!({"a": 6}));
    assert_eq!(full.render().unwrap(), "y2AB1 y3 3341 5a 6");
}

#[test]
fn a_newtypes_own_display_is_its_text() {
    struct Secret(String);
    impl Deref for Secret {
        type Target = str;
        fn deref(&self) -> &str {
            &self.0
        }
    }
    impl std::fmt::Display for Secret {
        fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("hidden")
        }
    }
    #[derive(Template)]
    #[template(source = "{{ secret }} {{ secret|upper }} {{ secret ~ '!' }}")]
    struct Page {
        secret: Secret,
    }
    assert_eq!(Page { secret: Secret("key".into()) }.render().unwrap(), "hidden HIDDEN hidden!");
}

#[test]
fn cells_and_atomics() {
    #[derive(Default, Template)]
    #[template(
        source = "{{ down ? 'y' : 'n' }}{{ seen ? 'y' : 'n' }}{{ notes ? 'y' : 'n' }} {{ hits + 1 }} {{ notes|join }}"
    )]
    struct Page {
        down: AtomicBool,
        hits: AtomicU32,
        seen: Cell<bool>,
        notes: RefCell<Vec<char>>,
    }
    assert_eq!(Page::default().render().unwrap(), "nnn 1 ");
    let page = Page { down: true.into(), hits: 4.into(), seen: true.into(), notes: vec!['a', 'b'].into() };
    assert_eq!(page.render().unwrap(), "yyy 5 ab");
    let _busy = page.notes.borrow_mut();
    assert_eq!(page.render().unwrap_err().line(), Some(1));
}

#[test]
fn a_lock_is_as_true_as_what_it_holds() {
    #[derive(Default, Template)]
    #[template(source = "{{ down ? 'y' : 'n' }}{{ down ? 'y' : 'n' }}{{ notes is empty ? 0 : notes|join }}")]
    struct Page {
        down: std::sync::Mutex<bool>,
        notes: std::sync::RwLock<Vec<u8>>,
    }
    assert_eq!(Page::default().render().unwrap(), "nn0");
    assert_eq!(Page { down: true.into(), notes: vec![4].into() }.render().unwrap(), "yy4");
}

#[test]
fn an_iterator_in_an_option_or_a_result() {
    #[derive(Template)]
    #[template(
        source = "{% for n in this.maybe %}{{ n }}{% else %}none{% endfor %} {{ this.tried|join }} {{ items.len ?? 9 }}"
    )]
    struct Page {
        items: Vec<u8>,
    }
    impl Page {
        fn maybe(&self) -> Option<impl Iterator<Item = &u8>> {
            (!self.items.is_empty()).then(|| self.items.iter())
        }
        fn tried(&self) -> Result<impl Iterator<Item = u8>, String> {
            Ok(self.items.iter().map(|n| n * 2))
        }
    }
    assert_eq!(Page { items: vec![1, 2] }.render().unwrap(), "12 24 2");
    assert_eq!(Page { items: vec![] }.render().unwrap(), "none  0");
}

#[test]
fn a_types_own_order() {
    #[derive(Template)]
    #[template(
        source = "{{ all|sort|map(p => p.stars)|join(' ') }} {{ min(all).stars }} {{ max(all[0], all[2]).stars }} \
                         {{ all[0] <=> all[1] }}"
    )]
    struct Page {
        all: [Priority; 3],
    }
    let all = [Priority::High, Priority::Critical, Priority::Low];
    assert_eq!(Page { all }.render().unwrap(), "* ** *** * ** -1");
}
