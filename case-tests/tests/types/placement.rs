//! `a.b` means the same wherever the type is written, and however it is reached.

use std::collections::BTreeMap;
use std::sync::{Arc, RwLock, RwLockReadGuard};

use blog::prelude::*;
use twig::Template;

#[path = "../../blog/src/lib.rs"]
#[allow(unused)]
mod local;

#[test]
fn a_field_goes_before_a_getter_under_any_name() {
    use blog::Post as Renamed;
    type Alias = Article;

    #[derive(Template)]
    #[template(source = "{{ a.comments }}{{ b.comments }}{{ c.comments }}{{ d.comments }}{{ e.comments }} \
                         {{ b.hasComments() }} {{ a.link('x') }} {{ b.link('y') }}")]
    struct Page {
        a: local::Post,
        b: Post,
        c: Renamed,
        d: Alias,
        e: Pinned,
    }
    let page =
        Page { a: local::post("a", 2), b: post("b", 3), c: post("c", 4), d: post("d", 5), e: Pinned(post("e", 6)) };
    assert_eq!(page.render().unwrap(), "23456 1 x/a y/b");
}

#[test]
fn a_type_is_followed_through_containers_methods_and_filters() {
    #[derive(Template)]
    #[template(source = "{{ map.k.comments }}{{ pair.1.comments }}{{ shared?.comments }}{{ guard.comments }}\
                         {{ feed.newest.comments }}{{ this.top.comments }} \
                         {{ feed.items|sort((a, b) => b.comments <=> a.comments)|column('title')|join }} \
                         {{ feed.items|reduce((sum, p) => sum + p.comments, 0) }} {{ feed.items|column('comments', 'title').b }}")]
    struct Page<'a> {
        map: BTreeMap<&'a str, Post>,
        pair: (u8, Post),
        shared: Option<Arc<Post>>,
        guard: RwLockReadGuard<'a, Post>,
        feed: Feed,
    }
    impl Page<'_> {
        fn top(&self) -> &Post {
            &self.feed.items[1]
        }
    }
    let lock = RwLock::new(post("", 5));
    let page = Page {
        map: [("k", post("", 2))].into(),
        pair: (0, post("", 3)),
        shared: Some(Arc::new(post("", 4))),
        guard: lock.read().unwrap(),
        feed: Paged { items: vec![post("a", 2), post("b", 7), post("c", 6)] },
    };
    assert_eq!(page.render().unwrap(), "234567 bca 15 7");
}

#[test]
#[deny(deprecated)]
fn a_type_is_followed_through_generic_functions_and_adaptors() {
    fn middle<T>(items: &[T]) -> Option<&T> {
        items.get(items.len() / 2)
    }
    fn twice<T: Clone>(item: &T) -> impl Iterator<Item = T> {
        std::iter::repeat_n(item.clone(), 2)
    }
    #[derive(Template)]
    #[template(
        source = "{{ (posts|middle).comments }} {{ twice(posts[0])|column('comments')|join }} \
                  {{ this.backwards|first.comments }} {{ random(posts|slice(0, 1)).comments }}",
        filters(middle = middle),
        functions(twice = twice)
    )]
    struct Page {
        posts: Vec<Post>,
    }
    impl Page {
        fn backwards(&self) -> std::iter::Rev<std::slice::Iter<'_, Post>> {
            self.posts.iter().rev()
        }
    }
    assert_eq!(Page { posts: vec![post("", 2), post("", 3), post("", 4)] }.render().unwrap(), "3 22 4 2");
}

#[test]
fn a_private_field_yields_to_its_getter() {
    #[derive(Template)]
    #[template(source = "{{ near.number }} {{ far.number }}")]
    struct Page {
        near: local::Card,
        far: Card,
    }
    assert_eq!(Page { near: local::Card::new("1234"), far: Card::new("5678") }.render().unwrap(), "…34 …78");
}

#[test]
fn a_type_in_a_function_shadows_an_import() {
    struct Post;
    impl Post {
        fn has_comments(&self) -> bool {
            true
        }
    }
    #[derive(Template)]
    #[template(source = "{{ post.comments }} {{ post.title is defined ? 'titled' : 'bare' }}")]
    struct Page {
        post: Post,
    }
    assert_eq!(Page { post: Post }.render().unwrap(), "1 bare");
}

#[test]
fn rustc_decides_a_cfg() {
    struct Build {
        #[cfg(test)]
        pub on: &'static str,
        #[cfg(not(test))]
        pub off: &'static str,
    }
    #[allow(dead_code)]
    impl Build {
        fn get_on(&self) -> &'static str {
            "getter"
        }
        fn get_off(&self) -> &'static str {
            "getter"
        }
    }
    #[derive(Template)]
    #[template(source = "{{ build.on }} {{ build.off }}")]
    struct Page {
        build: Build,
    }
    assert_eq!(Page { build: Build { on: "field" } }.render().unwrap(), "field getter");
}

#[test]
fn a_parameter_has_the_methods_of_its_bounds() {
    trait Titled {
        fn get_title(&self) -> &str;
    }
    impl Titled for Link {
        fn get_title(&self) -> &str {
            self.label
        }
    }
    #[derive(Template)]
    #[template(source = "{{ one.title }}{{ other.title }}{{ one.url is defined ? '!' }}")]
    struct Page<'a, T: Titled> {
        one: T,
        other: &'a dyn Titled,
    }
    assert_eq!(Page { one: Link { label: "a" }, other: &Link { label: "b" } }.render().unwrap(), "ab");
}

#[test]
fn several_structs_of_another_crate_are_flattened() {
    #[derive(Template)]
    #[template(source = "{{ label }} {{ title }} {{ comments }} {{ flash ?? '-' }}")]
    struct Page<'a> {
        #[template(flatten)]
        link: Link,
        #[template(flatten)]
        post: &'a Post,
    }
    assert_eq!(Page { link: Link { label: "l" }, post: &post("t", 3) }.render().unwrap(), "l t 3 -");
}
