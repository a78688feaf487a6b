//! markup writes its pages in Rust. It prints no white space of its own, so these spell out that of the others.

use markup::{Render, raw};

use super::Pages;
use crate::data::{Forum, League, Product, Shop, Table, Thread, Topic};
use crate::formats;

/// Each string has room for its page from the start, which markup's own `to_string` does not see to.
pub const RENDER: Pages = Pages {
    forum: |data| render(16_000, ForumPage { data }),
    shop: |data| render(16_000, ShopPage { data }),
    table: |data| render(128_000, TablePage { data }),
    league: |data| render(400, LeaguePage { data }),
    thread: |data| render(70_000, ThreadPage { data }),
};

fn render(capacity: usize, page: impl Render) -> String {
    let mut text = String::with_capacity(capacity);
    page.render(&mut text).unwrap();
    text
}

markup::define! {
    TablePage<'a>(data: &'a Table) {
        table { @for row in &data.rows { tr { @for cell in row { td { @cell } } } "\n" } }
    }

    LeaguePage<'a>(data: &'a League) {
        html {
            head { title { @data.year } } "\n"
            body {
                h1 { "League " @data.year }
                ul {
                    "\n"
                    @for (index, team) in data.teams.iter().enumerate() {
                        li[class = (index == 0).then_some("top")] { b { @team.name } ": " @team.score } "\n"
                    }
                }
            }
        }
    }

    ThreadPage<'a>(data: &'a Thread) {
        section { "\n" @for comment in &data.comments { article { h3 { @comment.author } p { @comment.text } } "\n" } }
    }

    ForumPage<'a>(data: &'a Forum) {
        @raw("<!doctype html>\n")
        html[lang = "en"] {
            "\n"
            head {
                "\n  " meta[charset = "utf-8"];
                "\n  " meta[name = "viewport", content = "width=device-width, initial-scale=1"];
                "\n  " title { @data.title " - Village Hall" }
                "\n  " link[rel = "stylesheet", href = "/static/forum.css"]; "\n"
            }
            "\n"
            body {
                "\n  " header { a[href = "/"] { "Village Hall" } }
                "\n  " main { table { "\n" @for (index, t) in data.topics.iter().enumerate() { @Row { index, t } "\n" } } }
                "\n  " footer { p { "Be kind. Posts belong to their authors." } } "\n"
            }
            "\n"
        }
    }

    Row<'a>(index: usize, t: &'a Topic) {
        @let (whole, tenths) = formats::tenths(t.score);
        @let at = formats::clock(t.at);
        tr[class = (if index % 2 == 0 { "odd" } else { "even" }, t.pinned.then_some(" pinned"))] {
            td { a[href = ("/t/", t.id, "/", &t.slug)] { @t.title } @for tag in &t.tags { span[class = "tag"] { @tag } } }
            td { a[href = ("/u/", t.author.id)] { @t.author.nick.as_ref().unwrap_or(&t.author.name) } }
            td { @t.replies @if t.replies == 1 { " reply" } else { " replies" } }
            td { @if t.views < 1000 { @t.views } else { @{t.views / 1000} "," @formats::triple(t.views) } }
            td { @whole "." @tenths }
            td { time { @at.year "-" @at.month "-" @at.day " " @at.hour ":" @at.minute } }
        }
    }

    ShopPage<'a>(data: &'a Shop) {
        @raw("<!doctype html>\n")
        html[lang = "en"] {
            "\n"
            head {
                "\n  " meta[charset = "utf-8"];
                "\n  " title { @data.title " - Corner Shop" }
                "\n  " link[rel = "stylesheet", href = "/static/shop.css"]; "\n"
            }
            "\n"
            body {
                "\n  "
                header {
                    "\n    " a[class = "logo", href = "/"] { "Corner Shop" }
                    "\n    " nav { @for category in &data.categories { a[href = ("/c/", &category.slug)] { @category.name } } }
                    "\n    "
                    p[class = "account"] {
                        @if let Some(customer) = &data.customer {
                            @customer.name ", " @customer.basket " in your basket"
                        } else {
                            a[href = "/login"] { "Sign in" }
                        }
                    }
                    "\n  "
                }
                "\n  " main { h1 { @data.title } "\n    " @for product in &data.products { @Card { product } } }
                "\n  " footer { p { "Prices include tax. Delivery is free over 50 euros." } } "\n"
            }
            "\n"
        }
    }

    Card<'a>(product: &'a Product) {
        @let (month, day, year) = formats::day(product.added);
        article[class = "product", id = ("p", product.id)] {
            "\n      "
            h2 { a[href = ("/p/", product.id)] { @product.name } @if let Some(badge) = &product.badge { " " em { @badge } } }
            "\n      " p { @product.summary }
            "\n      "
            p {
                @Price { amount: product.price, class: "price now" }
                @if let Some(amount) = product.old_price { " " @Price { amount, class: "price was" } }
            }
            "\n      " p[class = "stock"] { @if product.stock == 0 { "Sold out" } else { @product.stock " in stock" } }
            "\n      " ul[class = "tags"] { @for tag in &product.tags { li { @tag } } }
            "\n      " p[class = "added"] { "Added " @month " " @day ", " @year }
            "\n    "
        }
    }

    Price(amount: f64, class: &'static str) {
        @let (whole, cents) = formats::cents(amount);
        span[class = class] { @whole "." @cents " €" }
    }
}
