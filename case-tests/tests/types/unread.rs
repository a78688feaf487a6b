//! Types and methods that a macro writes, which only rustc can find.

use twig::Template;

macro_rules! getter {
    ($name:ident) => {
        fn $name(&self) -> &'static str {
            stringify!($name)
        }
    };
}

macro_rules! model {
    ($name:ident, $field:ident) => {
        struct $name {
            $field: u32,
        }
    };
}

#[test]
fn a_getter_from_a_macro_or_a_blanket_impl_is_defined() {
    struct User;
    impl User {
        getter!(nick);
    }
    trait Styled {
        fn style(&self) -> &'static str {
            "plain"
        }
    }
    impl<T> Styled for T {}

    #[derive(Template)]
    #[template(source = "{{ user.nick is defined }} {{ user.nick ?? '-' }} {{ user.style|default('-') }} \
                         {{ user.age is defined ? 'aged' : 'ageless' }}")]
    struct Page {
        user: User,
    }
    assert_eq!(Page { user: User }.render().unwrap(), "1 nick plain ageless");
}

#[test]
fn a_newtype_from_a_macro_is_what_it_dereferences_to() {
    macro_rules! newtype {
        ($name:ident, $inner:ty) => {
            #[derive(Default)]
            struct $name($inner);
            impl std::ops::Deref for $name {
                type Target = $inner;
                fn deref(&self) -> &$inner {
                    &self.0
                }
            }
        };
    }
    newtype!(Bio, String);
    newtype!(Count, u8);
    newtype!(Marks, Vec<u8>);

    #[derive(Default, Template)]
    #[template(source = "{{ bio ? bio : '-' }}{{ bio }}{{ bio|length }} {{ count ? 'y' : 'n' }}{{ count + 1 }} \
                         {{ marks ? 'y' : 'n' }}{{ marks|length }}{% for mark in marks %}{{ mark }}{% endfor %}")]
    struct Page {
        bio: Bio,
        count: Count,
        marks: Marks,
    }
    assert_eq!(Page::default().render().unwrap(), "-0 n1 n0");
    let page = Page { bio: Bio("<".into()), count: Count(2), marks: Marks(vec![7, 8]) };
    assert_eq!(page.render().unwrap(), "&lt;&lt;1 y3 y278");
}

#[test]
#[deny(deprecated)]
fn brackets_and_a_whole_name_leave_nothing_to_guess() {
    model!(Thread, comments);
    impl Thread {
        fn has_comments(&self) -> bool {
            self.comments > 0
        }
    }
    #[derive(Template)]
    #[template(source = "{{ thread['comments'] }} {{ thread.has_comments }}")]
    struct Page {
        thread: Thread,
    }
    assert_eq!(Page { thread: Thread { comments: 3 } }.render().unwrap(), "3 1");
}
