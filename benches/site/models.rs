//! The site's data, which knows nothing of templates.

#[derive(Default)]
pub struct Site {
    pub name: String,
    pub year: u16,
    pub menu: Vec<Link>,
    pub legal: Vec<Link>,
    pub notices: Vec<Notice>,
}

#[derive(Default)]
pub struct Link {
    pub url: String,
    pub label: String,
    pub current: bool,
}

#[derive(Default)]
pub struct Notice {
    pub kind: String,
    pub text: String,
}

#[derive(Default)]
pub struct User {
    pub id: u64,
    pub name: String,
    pub email: String,
    pub admin: bool,
    pub unread: u32,
    pub profile: Profile,
}

#[derive(Default)]
pub struct Profile {
    pub avatar: Option<String>,
    pub about: String,
    pub address: Address,
}

#[derive(Default)]
pub struct Address {
    pub street: String,
    pub city: String,
    pub postcode: String,
}

#[derive(Default)]
pub struct Post {
    pub id: u64,
    pub title: String,
    pub body: String,
    pub summary: Option<String>,
    pub author: User,
    pub tags: Vec<String>,
    pub comments: Vec<Comment>,
}

impl Post {
    pub fn minutes(&self) -> usize {
        self.body.len() / 1000 + 1
    }
}

#[derive(Default)]
pub struct Comment {
    pub author: User,
    pub text: String,
    pub votes: i32,
}

#[derive(Default)]
pub struct Order {
    pub number: u64,
    pub paid: bool,
    pub customer: User,
    pub lines: Vec<Line>,
}

#[derive(Default)]
pub struct Line {
    pub product: Product,
    pub count: u32,
}

#[derive(Default)]
pub struct Product {
    pub name: String,
    pub price: u32,
}

#[derive(Default)]
pub struct Pager {
    pub page: u32,
    pub pages: u32,
}
