//! Loaders and the cache.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use twig::environment::{ChainLoader, FileLoader, Loader, MemoryLoader, Source};
use twig::{Environment, Error, ErrorKind};

use crate::{folder, render, save};

#[test]
fn folders_namespaces_and_chains() {
    let dir = folder("chain");
    for path in ["theme/a", "default/a", "default/b", "admin/a"] {
        save(dir.join(path), path);
    }
    let files = FileLoader::new([dir.join("theme"), dir.join("default")]).namespace("admin", dir.join("admin"));
    let mut env = Environment::new();
    env.set_loader(ChainLoader::new().with(files).with(MemoryLoader::from([("b", "hidden"), ("c", "memory")])));
    let text = "{{ include('a') }} {{ include('b') }} {{ include('@admin/a') }} {{ source('c') }}";
    assert_eq!(render(&env, text), "theme/a default/b admin/a memory");
}

#[test]
fn no_name_leads_outside_the_folders() {
    let dir = folder("outside");
    save(dir.join("secret"), "secret");
    save(dir.join("views/page"), "page");
    let mut env = Environment::new();
    env.set_loader(FileLoader::new([dir.join("views")]).namespace("ns", dir.join("views")));
    let absolute = dir.join("secret").display().to_string();
    for name in ["../secret", "a/../../secret", "..\\secret", "@ns/../secret", "page\0", &absolute] {
        assert_eq!(env.render(name, &()).unwrap_err().kind(), ErrorKind::Loader, "{name}");
        let data = serde_json::json!({ "name": name });
        assert_eq!(env.inline("page", "{{ source(name) }}").render(&data).unwrap_err().kind(), ErrorKind::Loader);
        assert_eq!(env.inline("page", "{% include name ignore missing %}").render(&data).unwrap(), "");
    }
}

#[test]
fn a_template_is_loaded_once_until_the_cache_is_cleared() {
    struct Counting(AtomicUsize);
    impl Loader for Counting {
        fn load(&self, name: &str) -> Result<Option<Source>, Error> {
            Ok(Some(Source::new(name, self.0.fetch_add(1, Ordering::Relaxed).to_string())))
        }
    }
    let mut env = Environment::new();
    env.set_loader(Counting(AtomicUsize::new(0)));
    assert_eq!([env.render("a", &()).unwrap(), env.render("a", &()).unwrap()], ["0", "0"]);
    env.clear_cache();
    assert_eq!(env.render("a", &()).unwrap(), "1");
}

#[test]
fn auto_reload_sees_each_edit_and_recovers() {
    let loader = Arc::new(MemoryLoader::from([
        ("page", "{% use 'parts' %}{{ block('a') }}{% include 'foot' %}"),
        ("parts", "{% use 'deeper' %}"),
        ("deeper", "{% block a %}1{% endblock %}"),
        ("foot", "1"),
    ]));
    let mut env = Environment::new();
    env.set_loader(Arc::clone(&loader));
    env.set_auto_reload(true);
    assert_eq!(env.render("page", &()).unwrap(), "11");
    loader.insert("deeper", "{% block a %}2{% endblock %}");
    assert_eq!(env.render("page", &()).unwrap(), "21");
    loader.insert("foot", "{{");
    assert_eq!(env.render("page", &()).unwrap_err().name(), Some("foot"));
    loader.remove("foot");
    assert_eq!(env.render("page", &()).unwrap_err().kind(), ErrorKind::Loader);
    loader.insert("foot", "2");
    assert_eq!(env.render("page", &()).unwrap(), "22");
}
