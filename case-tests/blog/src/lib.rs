//! Types on which a wrong choice of field or method shows.

use std::ops::Deref;

/// Its field `comments` has a rival in `has_comments`.
#[derive(Clone)]
pub struct Post {
    pub title: &'static str,
    pub comments: u32,
}

impl Post {
    pub fn has_comments(&self) -> bool {
        self.comments > 0
    }

    pub fn get_link(&self, base: &str) -> String {
        format!("{base}/{}", self.title)
    }
}

pub fn post(title: &'static str, comments: u32) -> Post {
    Post { title, comments }
}

pub struct Paged<T> {
    pub items: Vec<T>,
}

impl<T> Paged<T> {
    pub fn newest(&self) -> Option<&T> {
        self.items.last()
    }
}

pub type Feed = Paged<Post>;

pub struct Pinned(pub Post);

impl Deref for Pinned {
    type Target = Post;

    fn deref(&self) -> &Post {
        &self.0
    }
}

pub struct Card {
    number: &'static str,
}

impl Card {
    pub fn new(number: &'static str) -> Self {
        Self { number }
    }
}

mod masking {
    impl super::Card {
        pub fn number(&self) -> String {
            format!("…{}", &self.number[self.number.len() - 2..])
        }
    }
}

pub struct Section {
    pub label: &'static str,
    pub links: Vec<Link>,
}

pub struct Link {
    pub label: &'static str,
}

pub enum Entry {
    Note(String),
    Quote(Box<Post>, u8),
    Link { url: &'static str, title: Option<&'static str> },
    Draft,
    Hidden,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    Low,
    High,
    Critical,
}

impl Priority {
    pub fn stars(self) -> String {
        "*".repeat(self as usize + 1)
    }
}

pub mod prelude {
    pub use super::{Post as Article, *};
}
