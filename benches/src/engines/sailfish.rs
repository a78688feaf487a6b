use sailfish::Template;

use crate::data::{Category, Comment, Customer, Product, Team, Topic};
use crate::formats;

#[derive(Template)]
#[template(path = "sailfish/forum.stpl")]
struct ForumPage<'a> {
    title: &'a str,
    topics: &'a [Topic],
}

#[derive(Template)]
#[template(path = "sailfish/page.stpl")]
struct ShopPage<'a> {
    title: &'a str,
    customer: &'a Option<Customer>,
    categories: &'a [Category],
    products: &'a [Product],
}

#[derive(Template)]
#[template(path = "sailfish/table.stpl")]
struct TablePage<'a> {
    rows: &'a [Vec<usize>],
}

#[derive(Template)]
#[template(path = "sailfish/league.stpl")]
struct LeaguePage<'a> {
    year: u16,
    teams: &'a [Team],
}

#[derive(Template)]
#[template(path = "sailfish/thread.stpl")]
struct ThreadPage<'a> {
    comments: &'a [Comment],
}

pub const RENDER: super::Pages = super::pages!(|page| page.render().unwrap());
