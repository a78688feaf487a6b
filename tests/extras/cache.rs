//! The store, and what the sandbox sees of it.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use twig::Environment;
use twig::cache::{self, Fragment, Store};
use twig::environment::{MemoryLoader, Policy};

use crate::render;

static KEPT: Mutex<Vec<(String, Fragment)>> = Mutex::new(Vec::new());

/// Notes what is kept. The process has one store, so it hands everything on to the one before it.
struct Recorder(Arc<dyn Store>);

impl Store for Recorder {
    fn get(&self, key: &str) -> Option<Arc<str>> {
        self.0.get(key)
    }

    fn set(&self, key: &str, fragment: Fragment) {
        KEPT.lock().unwrap().push((key.to_owned(), fragment.clone()));
        self.0.set(key, fragment);
    }

    fn remove(&self, key: &str) {
        self.0.remove(key);
    }

    fn remove_tagged(&self, tag: &str) {
        self.0.remove_tagged(tag);
    }
}

#[test]
fn an_own_store_gets_the_lifetime_and_the_tags() {
    cache::set_store(Recorder(cache::store()));
    let page = "{% cache 'own;a' ttl(90) tags(['x', 7]) %}{{ '<' ~ 1 }}{% endcache %}{% cache 'own;b' ttl(0) %}b{% endcache %}";
    assert_eq!(render(&Environment::new(), page).unwrap(), "&lt;1b");
    let kept: Vec<_> = KEPT.lock().unwrap().iter().filter(|(key, _)| key.starts_with("own;")).cloned().collect();
    let [(key, fragment)] = &kept[..] else { panic!("{kept:?}") };
    assert_eq!((&**key, &*fragment.text, fragment.lifetime), ("own;a", "&lt;1", Some(Duration::from_secs(90))));
    assert_eq!(fragment.tags, ["x", "7"]);
}

#[test]
fn sandboxed_templates_have_entries_of_their_own() {
    let mut env = Environment::new();
    env.set_policy(Policy::new().tags(["cache", "include", "extends", "block"]));
    env.set_loader(MemoryLoader::from_iter([
        ("part", "{% cache 'shared' %}{{ who }}{% endcache %}"),
        ("layout", "{% cache 'shared' %}{% block who %}{% endblock %}{% endcache %}"),
    ]));
    assert_eq!(render(&env, "{% include 'part' with {who: 'site'} %}").unwrap(), "site");
    for page in [
        "{% cache 'shared' %}TENANT{{ n }}{% endcache %}",
        "{% include 'part' with {who: 'TENANT' ~ n} %}",
        "{% extends 'layout' %}{% block who %}TENANT{{ n }}{% endblock %}",
    ] {
        for (tenant, n) in [("a", 1), ("b", 1), ("a", 2)] {
            let page = page.replace("TENANT", tenant);
            let shown = env.inline("mail", &page).sandboxed().render(&serde_json::json!({ "n": n }));
            assert_eq!(shown.unwrap(), format!("{tenant}1"), "{page}");
        }
    }
    assert_eq!(cache::store().get("shared").as_deref(), Some("site"));
}
