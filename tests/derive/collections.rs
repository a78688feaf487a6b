use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

use twig::Template;

use crate::{User, fails, renders, users};

#[test]
fn sequences_of_every_kind() {
    renders!(
        "{{ a|join }} {{ b|last }} {{ c|length }} {{ d[1] }} {{ 2 in e }} {% for n in f %}{{ n }}{% endfor %} {{ g.0 }}{{ g[1] }} {{ d.0 }}",
        "12 4 1 6 1 012 x7 5",
        a: &'static [u8] = &[1, 2],
        b: [i32; 2] = [3, 4],
        c: HashSet<char> = ['a'].into(),
        d: VecDeque<u8> = [5, 6].into(),
        e: BTreeSet<u64> = [2].into(),
        f: std::ops::Range<u8> = 0..3,
        g: (&'static str, u8) = ("x", 7),
    );
}

#[test]
fn a_range_is_not_stored() {
    renders!("{{ r|length }} {{ r|first }} {{ r has some n => n > 9 }}", "10000000000000 0 1", r: std::ops::Range<u64> = 0..10_000_000_000_000);
    renders!("{{ a|join }} {{ b|join }}", "-101 ab", a: std::ops::RangeInclusive<i8> = -1..=1, b: std::ops::RangeInclusive<char> = 'a'..='b');
}

#[test]
fn maps_go_by_key_and_never_by_method() {
    renders!(
        "{{ a.values }} {{ a['len'] ?? '-' }} {{ a[key] }} {{ b[2].name }} {{ b.3 is defined ? 'y' : 'n' }} {% for k, v in b %}{{ k + 1 }}{{ v.age }}{% endfor %} {{ b|keys|join }}",
        "1 - 1 Cy n 341 2",
        a: HashMap<String, u8> = [("values".to_owned(), 1)].into(),
        b: BTreeMap<u32, User> = [(2, users().remove(0))].into(),
        key: &'static str = "values",
    );
    fails!("{{ a.nope }}", ["Page:1:6", "`nope`"], a: HashMap<String, u8> = HashMap::new());
}

#[test]
fn a_map_is_searched_with_its_own_key_type() {
    #[derive(PartialEq, Eq, Hash)]
    struct Id(u8);
    renders!("{{ names[id] }}", "one", names: HashMap<Id, &'static str> = [(Id(1), "one")].into(), id: Id = Id(1));
}

#[test]
fn a_map_of_another_crate_works_by_its_pairs() {
    struct Table<'t>(BTreeMap<&'t str, &'t str>);
    impl<'a, 't> IntoIterator for &'a Table<'t> {
        type Item = (&'a &'t str, &'a &'t str);
        type IntoIter = std::collections::btree_map::Iter<'a, &'t str, &'t str>;
        fn into_iter(self) -> Self::IntoIter {
            self.0.iter()
        }
    }
    type Unseen<'t> = Table<'t>;
    #[derive(Template)]
    #[template(
        source = "{{ t.a }}{{ t[key] }}{{ t.c ?? '-' }}{% for k, v in t %}{{ k }}{{ v }}{% endfor %}{{ t|length }}"
    )]
    struct Page<'t> {
        t: Unseen<'t>,
        key: char,
    }
    assert_eq!(Page { t: Table([("a", "1"), ("b", "2")].into()), key: 'b' }.to_string(), "12-a1b22");
}

#[test]
fn an_index_map_keeps_its_order() {
    renders!("{{ m|keys|join }}{{ m.a }}", "za2", m: indexmap::IndexMap<&'static str, u8> = [("z", 1), ("a", 2)].into_iter().collect());
}

#[cfg(feature = "serde_json")]
#[test]
fn json_is_read_in_place() {
    renders!(
        "{{ j.a[0].b }} {{ j.n + 1 }} {{ j.x ?? '-' }} {% for k, v in j.m %}{{ k }}{{ v }}{% endfor %} {{ j.m|json_encode|raw }}",
        r#"&lt; 2.5 - k1 {"k":true}"#,
        j: serde_json::Value = serde_json::json!({"a": [{"b": "<"}], "n": 1.5, "m": {"k": true}}),
    );
}

#[test]
fn a_dynamic_value_is_a_field_like_any_other() {
    let value = twig::Value::from(vec![1, 2]);
    renders!("{{ v|map(n => n * 2)|join(',') }} {{ v[0] }}", "2,4 1", v: twig::Value = value);
}

const SURVIVED: &str = "Cy Bo|A&amp;a,Bo,Cy|Bo|Cy30|[CyA&amp;a][Bo]|CyCy|41-17-30|Bo|88|1|Bo|A&amp;a|b,c|Cy41";

#[test]
fn element_types_survive_where_the_derive_sees_them() {
    #[derive(Template)]
    #[template(path = "survive.twig", dirs = "tests/derive/templates")]
    struct Page {
        users: Vec<User>,
    }
    assert_eq!(Page { users: users() }.to_string(), SURVIVED);
}

#[test]
fn element_types_survive_where_only_rustc_sees_them() {
    renders!("{% include 'survive.twig' %}", SURVIVED, users: VecDeque<User> = users().into());
}

#[test]
fn a_literal_may_hold_different_types() {
    struct Pet {
        name: char,
    }
    renders!("{% for one in [user, pet] %}{{ loop.index }}{{ one.name }}{% endfor %}", "1Cy2p", user: User = users().remove(0), pet: Pet = Pet { name: 'p' });
}

#[test]
fn serialize_is_used_where_the_template_forces_it() {
    #[derive(serde::Serialize)]
    struct Point {
        x: u8,
        y: u8,
    }
    renders!(
        "{{ p[axis] }} {{ [p]|json_encode|raw }} {% for k, v in p %}{{ k }}{{ v }}{% endfor %}",
        r#"2 [{"x":1,"y":2}] x1y2"#,
        p: Point = Point { x: 1, y: 2 },
        axis: &'static str = "y",
    );
}

#[test]
fn a_test_of_the_type_guards_its_branches() {
    renders!(
        "{% macro show(v) %}{% if v is iterable %}{% for x in v %}{{ x }}{% endfor %}{% else %}{{ v }}{% endif %}{% endmacro %}{{ _self.show(a) }}{{ _self.show(b) }}",
        "123",
        a: BTreeSet<u8> = [1, 2].into(),
        b: u8 = 3,
    );
}
