use twig::Template;

use crate::data::{Category, Comment, Customer, Product, Team, Topic};

#[derive(Template)]
#[template(path = "twig/forum.html")]
struct ForumPage<'a> {
    title: &'a str,
    topics: &'a [Topic],
}

#[derive(Template)]
#[template(path = "twig/page.html")]
struct ShopPage<'a> {
    title: &'a str,
    customer: &'a Option<Customer>,
    categories: &'a [Category],
    products: &'a [Product],
}

#[derive(Template)]
#[template(path = "table.html")]
struct TablePage<'a> {
    rows: &'a [Vec<usize>],
}

#[derive(Template)]
#[template(path = "league.html")]
struct LeaguePage<'a> {
    year: u16,
    teams: &'a [Team],
}

#[derive(Template)]
#[template(path = "thread.html")]
struct ThreadPage<'a> {
    comments: &'a [Comment],
}

pub const RENDER: super::Pages = super::pages!(|page| page.render().unwrap());
pub const FORMAT: super::Pages = super::pages!(|page| format!("{page}"));
