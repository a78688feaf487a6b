//! The data of the workloads. It is seeded, so every run has the same.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use chrono::{DateTime, NaiveDateTime, Utc};
use fastrand::Rng;
use serde::Serialize;

#[derive(Serialize)]
pub struct Table {
    pub rows: Vec<Vec<usize>>,
}

#[derive(Serialize)]
pub struct League {
    pub year: u16,
    pub teams: Vec<Team>,
}

#[derive(Serialize)]
pub struct Team {
    pub name: String,
    pub score: u8,
}

#[derive(Serialize)]
pub struct Thread {
    pub comments: Vec<Comment>,
}

#[derive(Serialize)]
pub struct Comment {
    pub author: String,
    pub text: String,
}

#[derive(Serialize)]
pub struct Shop {
    pub title: String,
    pub customer: Option<Customer>,
    pub categories: Vec<Category>,
    pub products: Vec<Product>,
}

#[derive(Serialize)]
pub struct Customer {
    pub name: String,
    pub basket: u32,
}

#[derive(Serialize)]
pub struct Category {
    pub slug: String,
    pub name: String,
}

#[derive(Serialize)]
pub struct Product {
    pub id: u32,
    pub name: String,
    pub summary: String,
    pub price: f64,
    pub old_price: Option<f64>,
    pub badge: Option<String>,
    pub stock: u32,
    pub tags: Vec<String>,
    pub added: DateTime<Utc>,
}

#[derive(Serialize)]
pub struct Forum {
    pub title: String,
    pub topics: Vec<Topic>,
}

#[derive(Serialize)]
pub struct Topic {
    pub id: u64,
    pub slug: String,
    pub title: String,
    pub pinned: bool,
    pub tags: Vec<String>,
    pub author: Author,
    pub replies: u32,
    pub views: u32,
    pub score: f64,
    pub at: NaiveDateTime,
}

#[derive(Serialize)]
pub struct Author {
    pub id: u64,
    pub name: String,
    pub nick: Option<String>,
}

/// How many different sets of data a workload goes through, so that the processor cannot learn a page's branches.
pub const SETS: u64 = 256;

/// Each set of a workload's data. They live as long as the process.
pub fn sets<T>(make: impl Fn(&mut Rng) -> T) -> &'static [T] {
    (0..SETS).map(|seed| make(&mut Rng::with_seed(seed))).collect::<Vec<_>>().leak()
}

static PLAIN: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let words = "the of and a to in is that with for how why not my on after when new best help old first can it we \
        garden window little evening river morning letter kitchen yellow quietly between station remember question \
        problem update music winter coffee bread house paper train road light water book game city school friend \
        weekend advice broken recommend beginner experience different important photograph north sound table repair";
    words.split(' ').collect()
});
const SPECIAL: [&str; 8] = ["it's", "don't", "R&D", "\"quoted\"", "<3", "a>b", "Q&A", "we'll"];
const ACCENTED: [&str; 4] = ["café", "naïve", "Zürich", "piñata"];

/// One word in `special` has a character to escape, and one in forty a letter outside ASCII.
fn words(random: &mut Rng, count: RangeInclusive<u32>, special: u8) -> String {
    let count = random.u32(count);
    let mut word = || match (random.u8(..special), random.u8(..40)) {
        (0, _) => random.choice(SPECIAL),
        (_, 0) => random.choice(ACCENTED),
        _ => random.choice(PLAIN.iter().copied()),
    };
    (0..count).filter_map(|_| word()).collect::<Vec<_>>().join(" ")
}

fn prose(random: &mut Rng, count: RangeInclusive<u32>) -> String {
    words(random, count, 20)
}

fn moment(random: &mut Rng) -> DateTime<Utc> {
    DateTime::from_timestamp(random.i64(1_700_000_000..1_790_000_000), 0).unwrap_or_default()
}

pub fn table(random: &mut Rng, rows: usize) -> Table {
    Table { rows: (0..rows).map(|_| (0..100).map(|_| random.usize(..1000)).collect()).collect() }
}

pub fn league(random: &mut Rng) -> League {
    let teams = (0..5).map(|_| Team { name: prose(random, 1..=2), score: random.u8(..50) }).collect();
    League { year: random.u16(1990..2030), teams }
}

pub fn thread(random: &mut Rng, comments: usize) -> Thread {
    let comment = |_| Comment { author: prose(random, 1..=2), text: words(random, 40..=120, 10) };
    Thread { comments: (0..comments).map(comment).collect() }
}

pub fn shop(random: &mut Rng, products: usize) -> Shop {
    let category = |name: &str| Category { slug: name.to_lowercase().replace(" & ", "-"), name: name.to_owned() };
    Shop {
        title: prose(random, 1..=4),
        customer: random.bool().then(|| Customer { name: prose(random, 2..=2), basket: random.u32(..12) }),
        categories: ["Kitchen", "Garden & Patio", "Lighting", "Books", "Toys & Games", "Sale"].map(category).into(),
        products: (0..products).map(|_| product(random)).collect(),
    }
}

fn product(random: &mut Rng) -> Product {
    let cents = random.u32(199..50_000);
    Product {
        id: random.u32(10_000..99_999),
        name: prose(random, 2..=4),
        summary: prose(random, 8..=24),
        price: f64::from(cents) / 100.0,
        old_price: (random.u8(..3) == 0).then(|| f64::from(cents + cents / 4) / 100.0),
        badge: (random.u8(..4) == 0).then(|| prose(random, 1..=1)),
        stock: random.u32(..12),
        tags: (0..random.usize(1..5)).map(|_| prose(random, 1..=1)).collect(),
        added: moment(random),
    }
}

pub fn forum(random: &mut Rng) -> Forum {
    Forum { title: prose(random, 1..=3), topics: (0..30).map(|_| topic(random)).collect() }
}

fn topic(random: &mut Rng) -> Topic {
    Topic {
        id: random.u64(..900_000),
        slug: prose(random, 1..=4).replace(' ', "-"),
        title: prose(random, 1..=12),
        pinned: random.u8(..10) == 0,
        tags: (0..random.u8(1..=3)).map(|_| prose(random, 1..=1)).collect(),
        author: Author {
            id: random.u64(..40_000),
            name: prose(random, 1..=2),
            nick: (random.u8(..3) == 0).then(|| prose(random, 1..=1)),
        },
        replies: random.u32(..40),
        views: random.u32(..30_000),
        score: random.f64() * 5.0,
        at: moment(random).naive_utc(),
    }
}
