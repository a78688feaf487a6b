pub struct Page {
    title: String,
    count: u32,
    post: Post,
    pinned: Option<Post>,
    posts: Vec<Post>,
    labels: std::collections::BTreeMap<String, String>,
    status: Status,
    opaque: made_by_a_macro!(),
}

pub struct Tagged {
    title: String,
    count: u32,
    note: Option<String>,
    post: Post,
    posts: Vec<Post>,
    status: Status,
}

pub struct Small {
    title: String,
}

pub struct Post {
    pub title: String,
    pub views: u32,
    pub author: Author,
    pub replies: Vec<Post>,
}

impl Post {
    pub fn reading_time(&self) -> u32 {
        3
    }

    pub fn is_long(&self) -> bool {
        false
    }

    pub fn excerpt(&self, length: usize) -> &str {
        &self.title[..length]
    }
}

pub struct Author {
    pub name: String,
}

#[derive(PartialEq)]
pub enum Status {
    Open,
    Closed,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if *self == Self::Open { "open" } else { "closed" })
    }
}

pub const LIMIT: u32 = 10;

pub fn money(cents: u32) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}
