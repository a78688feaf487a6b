//! Data of other crates, read by their own rules.

use std::collections::{BTreeMap, HashMap};

use serde_json::value::RawValue;
use twig::{Environment, Template};

#[test]
fn a_raw_value_is_the_json_that_it_holds() {
    #[derive(serde::Serialize)]
    struct Event {
        payloads: Vec<Box<RawValue>>,
    }

    #[derive(Template)]
    #[template(source = "{{ event|json_encode|raw }} {{ event.payloads[0]|json_encode|raw }}")]
    struct Page {
        event: Event,
    }

    let payloads = [r#"{"b": [1], "a": null}"#, r#""x""#].map(|json| RawValue::from_string(json.into()).unwrap());
    let page = Page { event: Event { payloads: payloads.into() } };
    assert_eq!(page.render().unwrap(), r#"{"payloads":[{"b":[1],"a":null},"x"]} {"b":[1],"a":null}"#);
    let env = Environment::new();
    assert_eq!(env.inline("a", "{{ payloads[0].b[0] }}{{ payloads[1] }}").render(&page.event).unwrap(), "1x");
    let lookalike = BTreeMap::from([("m", BTreeMap::from([("$serde_json::private::RawValue", "[1]")]))]);
    assert_eq!(env.inline("a", "{{ m|first }}").render(&lookalike).unwrap(), "[1]");
}

#[test]
fn a_boolean_is_a_key() {
    /// A map that the library does not know by name.
    struct Foreign<K>(BTreeMap<K, char>);

    impl<'a, K> IntoIterator for &'a Foreign<K> {
        type Item = (&'a K, &'a char);
        type IntoIter = std::collections::btree_map::Iter<'a, K, char>;

        fn into_iter(self) -> Self::IntoIter {
            self.0.iter()
        }
    }

    #[derive(Template)]
    #[template(source = "{{ hashed[on] }}{{ hashed[not on] }}{{ hashed[true] }}{{ hashed[0] }}{{ hashed[2] ?? '-' }} \
                         {{ sorted[on] }}{{ sorted[false] is defined }}{{ sorted.1 }} \
                         {{ foreign[on] }}{{ foreign[not on] }}{{ numbered[not on] }}")]
    struct Page {
        on: bool,
        hashed: HashMap<bool, char>,
        sorted: BTreeMap<bool, char>,
        foreign: Foreign<bool>,
        numbered: Foreign<u8>,
    }

    let both = [(false, 'n'), (true, 'y')];
    let (foreign, numbered) = (Foreign(both.into()), Foreign([(0, 'n')].into()));
    let page = Page { on: true, hashed: both.into(), sorted: [(true, 'y')].into(), foreign, numbered };
    assert_eq!(page.render().unwrap(), "ynyn- yy ynn");
}
