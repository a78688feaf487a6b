//! The types of the generated cases, and seeded data for them. The tests use this file both as a crate and as a module
//! of their own. The interpreter gets the same values through `Serialize`.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde::Serialize;

#[derive(Serialize)]
pub struct Address {
    pub city: String,
    pub floor: Option<i8>,
}

#[derive(Serialize)]
pub struct User {
    pub id: u64,
    pub name: String,
    pub nick: Option<String>,
    pub admin: bool,
    pub karma: i32,
    pub address: Option<Address>,
    pub manager: Option<Box<User>>,
    #[serde(rename = "verified")]
    confirmed: bool,
}

impl User {
    pub fn is_verified(&self) -> bool {
        self.confirmed
    }
}

#[derive(Serialize)]
pub struct Comment {
    pub author: User,
    pub body: &'static str,
    pub votes: i64,
    pub replies: Vec<Comment>,
}

#[derive(Serialize)]
pub enum Event {
    Liked(User),
    Tagged { tag: String, by: Option<User> },
    Moved(i8, i8),
    Hidden,
}

#[derive(Serialize)]
pub struct Post {
    pub id: u32,
    pub title: String,
    pub summary: Option<&'static str>,
    pub author: User,
    pub editor: Option<User>,
    pub tags: Vec<String>,
    pub ratings: Vec<u8>,
    pub pinned: Comment,
    pub comments: Vec<Comment>,
    pub counts: BTreeMap<String, u16>,
    pub events: Vec<Event>,
    pub likes: usize,
    pub score: f64,
    pub draft: bool,
}

/// The variables of each page.
#[derive(Serialize)]
pub struct Data {
    pub post: Post,
    pub posts: Vec<Post>,
    pub user: User,
    pub visitor: Option<User>,
    pub query: String,
    pub page: u32,
}

impl Data {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        Data {
            post: post(rng),
            posts: several(rng, post),
            user: user(rng),
            visitor: maybe(rng, user),
            query: text(rng).into(),
            page: rng.u32(..4),
        }
    }
}

/// Few enough that two are often equal, and among them those that PHP takes for false or for a number.
fn text(rng: &mut Rng) -> &'static str {
    const TEXTS: [&str; 12] = [
        "",
        "0",
        "7",
        "10",
        "tea",
        "Tea",
        "news",
        " two words ",
        "R&D",
        "<b>it's</b>",
        "żółć",
        "a \"long\", plain line",
    ];
    TEXTS[rng.usize(..TEXTS.len())]
}

fn maybe<T>(rng: &mut Rng, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    rng.bool().then(|| make(rng))
}

fn several<T>(rng: &mut Rng, make: impl Fn(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..5)).map(|_| make(rng)).collect()
}

fn user(rng: &mut Rng) -> User {
    User {
        id: rng.u64(..6),
        name: text(rng).into(),
        nick: maybe(rng, |rng| text(rng).into()),
        admin: rng.bool(),
        karma: rng.i32(-3..2000),
        address: maybe(rng, |rng| Address { city: text(rng).into(), floor: maybe(rng, |rng| rng.i8(-1..3)) }),
        manager: maybe(rng, |rng| Box::new(user(rng))),
        confirmed: rng.bool(),
    }
}

fn comment(rng: &mut Rng, depth: u8) -> Comment {
    let replies = if depth > 0 && rng.bool() { several(rng, |rng| comment(rng, depth - 1)) } else { Vec::new() };
    Comment { author: user(rng), body: text(rng), votes: rng.i64(-2..4), replies }
}

fn event(rng: &mut Rng) -> Event {
    match rng.u8(..4) {
        0 => Event::Liked(user(rng)),
        1 => Event::Tagged { tag: text(rng).into(), by: maybe(rng, user) },
        2 => Event::Moved(rng.i8(-1..2), rng.i8(-1..2)),
        _ => Event::Hidden,
    }
}

fn post(rng: &mut Rng) -> Post {
    Post {
        id: rng.u32(..6),
        title: text(rng).into(),
        summary: maybe(rng, text),
        author: user(rng),
        editor: maybe(rng, user),
        tags: several(rng, |rng| text(rng).into()),
        ratings: several(rng, |rng| rng.u8(..6)),
        pinned: comment(rng, 1),
        comments: several(rng, |rng| comment(rng, 2)),
        counts: several(rng, |rng| (["tea", "news", "R&D"][rng.usize(..3)].into(), rng.u16(..9))).into_iter().collect(),
        events: several(rng, event),
        likes: rng.usize(..4),
        score: f64::from(rng.i16(-8..60)) / 8.0,
        draft: rng.bool(),
    }
}
