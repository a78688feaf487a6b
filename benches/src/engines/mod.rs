//! The five pages, in each engine.

pub mod askama;
#[cfg(target_arch = "x86_64")]
pub mod by_hand;
pub mod interpreters;
pub mod markup;
pub mod sailfish;
pub mod twig;

use crate::data::{Forum, League, Shop, Table, Thread};

/// How an engine renders each page to a new string.
pub struct Pages {
    pub forum: fn(&Forum) -> String,
    pub shop: fn(&Shop) -> String,
    pub table: fn(&Table) -> String,
    pub league: fn(&League) -> String,
    pub thread: fn(&Thread) -> String,
}

/// The `Pages` of an engine that derives them, on the structs that are in scope.
macro_rules! pages {
    (|$page:ident| $render:expr) => {
        super::Pages {
            forum: |data| {
                let $page = ForumPage { title: &data.title, topics: &data.topics };
                $render
            },
            shop: |crate::data::Shop { title, customer, categories, products }| {
                let $page = ShopPage { title, customer, categories, products };
                $render
            },
            table: |data| {
                let $page = TablePage { rows: &data.rows };
                $render
            },
            league: |data| {
                let $page = LeaguePage { year: data.year, teams: &data.teams };
                $render
            },
            thread: |data| {
                let $page = ThreadPage { comments: &data.comments };
                $render
            },
        }
    };
}

use pages;
