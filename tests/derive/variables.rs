use crate::{User, fails, renders, users};

#[test]
fn a_variable_may_change_type_in_a_loop() {
    renders!("{% set x = 1 %}{% for n in ns %}{{ x }}{% set x = n > 1 ? 'a' ~ x : x / 2 %},{% endfor %}{{ x }}", "1,0.5,a0.5,aa0.5", ns: [u8; 3] = [1, 2, 3]);
}

#[test]
fn a_turn_sees_what_the_last_one_created() {
    renders!(
        "{% for u in users %}{{ previous is defined ? previous.name : '^' }}>{{ u.age }} {% set previous = u %}{% endfor %}{{ previous ?? 'gone' }}",
        "^>41 Cy>17 A&amp;a>30 gone",
        users: Vec<User> = users(),
    );
}

#[test]
fn assignments_in_one_tag_are_simultaneous() {
    renders!("{% set a, b = 0, 1 %}{% for _ in 1..n %}{% set a, b = b, a + b %}{% endfor %}{{ a }}", "55", n: u8 = 10);
}

#[test]
fn appending_in_place_leaves_a_copy_alone() {
    renders!(
        "{% set all, s = [], '' %}{% for u in users %}{% set old, t = all, s %}{% for tag in u.tags %}{% set all = all|merge([u]) %}{% set s = s ~ tag %}{% endfor %}{{ old|length }}{{ t }} {% endfor %}{{ all|map(u => u.age)|join }}{{ s }}",
        "0 1a 3abc 411717abc",
        users: Vec<User> = users(),
    );
}

#[test]
fn a_variable_of_one_branch_is_unset_after_the_other() {
    renders!("{% if flag %}{% set x = 1 %}{% endif %}{{ x is defined ? x : 'unset' }}", "unset", flag: bool = false);
    fails!("{% if flag %}{% set x = 1 %}{% endif %}{{ x }}", ["Page:1:43", "`x`"], flag: bool = false);
}

#[test]
fn a_branch_that_an_unknown_variable_guards_is_dropped() {
    renders!(
        "{% if nope is defined %}{{ nope.deeper|upper }}{% endif %}{{ nope ?? 'a' }}{{ nope.b|default('b') }}",
        "ab"
    );
}

#[test]
fn a_struct_gives_its_fields_as_variables() {
    #[derive(twig::Template)]
    #[template(source = "{% with user only %}{{ name }} {{ age }}{% endwith %}")]
    struct Page<'a> {
        user: &'a User,
    }
    assert_eq!(Page { user: &users()[0] }.to_string(), "Cy 41");
}

#[test]
fn so_does_an_item_of_a_filtered_list() {
    #[derive(twig::Template)]
    #[template(source = "{% for u in users|filter(u => u.age > 40) %}{% with u %}{{ name }}{% endwith %}{% endfor %}\
                         {% for row in users|map(u => {who: u}) %}{% with row %} {{ who.age }}{% endwith %}{% endfor %}")]
    struct Page {
        users: Vec<User>,
    }
    assert_eq!(Page { users: users() }.to_string(), "Cy 41 17 30");
}

#[test]
fn the_context_keeps_its_order() {
    renders!("{% set m = 3 %}{{ _context|keys|join }} {{ _context.z }}", "zam 1", z: u8 = 1, a: u8 = 2);
}
