//! The blog's data: plain structs, with no derive on them.

use chrono::{NaiveDate, NaiveDateTime};
use twig::Markup;

pub struct Site {
    pub name: &'static str,
    pub tagline: &'static str,
    pub address: &'static str,
    /// What is growing, and how far along it is, from 0 to 1.
    pub pots: Vec<(&'static str, f64)>,
}

pub struct Post {
    pub slug: &'static str,
    pub title: &'static str,
    pub published: NaiveDate,
    pub tags: Vec<&'static str>,
    pub cover: Cover,
    pub summary: &'static str,
    /// The blog's own HTML, so it is not escaped.
    pub body: Markup<&'static str>,
    pub comments: Vec<Comment>,
}

impl Post {
    pub fn url(&self) -> String {
        format!("{}.html", self.slug)
    }

    pub fn comment_count(&self) -> usize {
        self.comments.iter().map(Comment::thread_size).sum()
    }
}

/// The plant that is drawn for a post.
pub struct Cover {
    pub hue: u16,
    pub leaves: u8,
}

pub struct Comment {
    pub id: u32,
    pub author: Option<&'static str>,
    pub written: NaiveDateTime,
    pub text: &'static str,
    pub replies: Vec<Comment>,
}

impl Comment {
    fn thread_size(&self) -> usize {
        1 + self.replies.iter().map(Self::thread_size).sum::<usize>()
    }
}

pub struct Pager {
    pub current: usize,
    pub total: usize,
}

/// The comment form, as a reader left it.
pub struct Form {
    pub name: Field,
    pub email: Field,
    pub text: Field,
    pub notify: &'static str,
}

pub struct Field {
    pub value: &'static str,
    pub error: Option<&'static str>,
}
