//! The data of the four workloads. It is seeded, so every run has the same.

use chrono::{DateTime, Utc};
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

const PLAIN: [&str; 24] = [
    "the", "of", "and", "a", "to", "in", "is", "that", "with", "for", "garden", "window", "little", "evening", "river",
    "morning", "letter", "kitchen", "yellow", "quietly", "café", "between", "station", "remember",
];
const SPECIAL: [&str; 8] = ["it's", "don't", "R&D", "\"quoted\"", "<3", "a>b", "Q&A", "we'll"];

/// About one word in ten has a character to escape.
fn prose(random: &mut Rng, words: usize) -> String {
    let mut word = || if random.u8(..10) == 0 { random.choice(SPECIAL) } else { random.choice(PLAIN) };
    (0..words).filter_map(|_| word()).collect::<Vec<_>>().join(" ")
}

pub fn table(rows: usize) -> Table {
    Table { rows: vec![(0..100).collect(); rows] }
}

pub fn league() -> League {
    let teams = [("Harbour City", 43), ("Northfield", 27), ("Old Mill", 22), ("Riverside", 12), ("Westgate", 9)];
    League { year: 2026, teams: teams.map(|(name, score)| Team { name: name.to_owned(), score }).into() }
}

pub fn thread(comments: usize) -> Thread {
    let mut random = Rng::with_seed(3);
    let comment = |_| Comment { author: prose(&mut random, 2), text: prose(&mut random, 80) };
    Thread { comments: (0..comments).map(comment).collect() }
}

pub fn shop(products: usize) -> Shop {
    let mut random = Rng::with_seed(4);
    let category = |name: &str| Category { slug: name.to_lowercase().replace(" & ", "-"), name: name.to_owned() };
    Shop {
        title: "New this week".to_owned(),
        customer: Some(Customer { name: "Siobhán O'Neill".to_owned(), basket: 3 }),
        categories: ["Kitchen", "Garden & Patio", "Lighting", "Books", "Toys & Games", "Sale"].map(category).into(),
        products: (0..products).map(|_| product(&mut random)).collect(),
    }
}

fn product(random: &mut Rng) -> Product {
    let cents = random.u32(199..50_000);
    Product {
        id: random.u32(10_000..99_999),
        name: prose(random, 3),
        summary: prose(random, 16),
        price: f64::from(cents) / 100.0,
        old_price: (random.u8(..3) == 0).then(|| f64::from(cents + cents / 4) / 100.0),
        badge: (random.u8(..4) == 0).then(|| prose(random, 1)),
        stock: random.u32(..12),
        tags: (0..random.usize(1..5)).map(|_| prose(random, 1)).collect(),
        added: DateTime::from_timestamp(random.i64(1_700_000_000..1_790_000_000), 0).unwrap_or_default(),
    }
}
