//! Values of several types in one variable, none of which is `Serialize`.

use blog::{Link, Post, Section, post};
use twig::Template;

#[test]
fn a_variable_is_one_of_two_structs() {
    #[derive(Template)]
    #[template(source = "{% for c in [true, false, flag] %}{% set v = c ? link : post %}\
                         {{ v.label is defined ? v.label : v.title }}{% endfor %}")]
    struct Page {
        flag: bool,
        link: Link,
        post: Post,
    }
    assert_eq!(Page { flag: false, link: Link { label: "L" }, post: post("P", 0) }.render().unwrap(), "LPP");
}

#[test]
fn options_merged_over_defaults_keep_a_struct() {
    #[derive(Template)]
    #[template(source = "{% macro card(post, options = {}) %}\
                           {%- set o = {size: 'm', about: post}|merge(options) %}{{ o.size }}{{ o.about.comments }}\
                         {%- endmacro %}{{ _self.card(post) }} {{ _self.card(post, {size: 'l'}) }}")]
    struct Page {
        post: Post,
    }
    assert_eq!(Page { post: post("", 3) }.render().unwrap(), "m3 l3");
}

#[test]
fn is_defined_stops_a_recursive_macro() {
    #[derive(Template)]
    #[template(source = "{% macro menu(items) %}{% for item in items %}({{ item.label }}\
                           {%- if item.links is defined %}{{ _self.menu(item.links) }}{% endif %})\
                         {%- endfor %}{% endmacro %}{{ _self.menu(sections) }}")]
    struct Page {
        sections: Vec<Section>,
    }
    let sections = vec![Section { label: "a", links: vec![Link { label: "b" }, Link { label: "c" }] }];
    assert_eq!(Page { sections }.render().unwrap(), "(a(b)(c))");
}

#[test]
fn a_variable_that_nothing_reads_again_may_change_its_type() {
    #[derive(Template)]
    #[template(source = "{% if flag %}{% set x = link %}{{ x.label }}{% else %}{% set x = posts[0] %}{{ x.title }}\
                         {% endif %}{% set y = link %}{{ y.label }}\
                         {% for post in posts %}{% set y = post %}{{ y.title }}{% endfor %}")]
    struct Page {
        flag: bool,
        link: Link,
        posts: Vec<Post>,
    }
    assert_eq!(Page { flag: false, link: Link { label: "L" }, posts: vec![post("P", 0)] }.render().unwrap(), "PLP");
}

#[test]
fn a_vec_and_a_slice_stand_for_each_other() {
    #[derive(Template)]
    #[template(source = "{% for post in (hits ?: popular) %}{{ post.comments }}{% endfor %} \
                         {% for post in hits|merge(popular) %}{{ post.comments }}{% endfor %}")]
    struct Page<'a> {
        hits: Vec<Post>,
        popular: &'a [Post],
    }
    let popular = &[post("", 2), post("", 3)];
    assert_eq!(Page { hits: vec![], popular }.render().unwrap(), "23 23");
    assert_eq!(Page { hits: vec![post("", 9)], popular }.render().unwrap(), "9 923");
}
