//! Renders a small blog into `target/blog`, or into the folder given.
//!
//!     cargo run --example blog

mod content;
mod model;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use twig::Template;

use model::{Comment, Form, Pager, Post, Site};

const POSTS_PER_PAGE: usize = 2;

// A crate of your own needs no `config`: its templates are in `templates/`, beside Cargo.toml.
#[derive(Template)]
#[template(path = "list.html.twig", config = "examples/blog/twig.toml")]
struct ListPage<'a> {
    site: &'a Site,
    posts: &'a [Post],
    pager: Pager,
}

#[derive(Template)]
#[template(path = "post.html.twig", config = "examples/blog/twig.toml")]
struct PostPage<'a> {
    site: &'a Site,
    post: &'a Post,
    older: Option<&'a Post>,
    form: Form,
}

#[derive(Template)]
#[template(path = "reply.txt.twig", config = "examples/blog/twig.toml")]
struct ReplyMail<'a> {
    site: &'a Site,
    post: &'a Post,
    comment: &'a Comment,
    reply: &'a Comment,
}

/// Every page, with the name of its file.
struct Blog<'a> {
    lists: Vec<(String, ListPage<'a>)>,
    posts: Vec<(String, PostPage<'a>)>,
    mail: (String, ReplyMail<'a>),
}

impl<'a> Blog<'a> {
    fn new(site: &'a Site, posts: &'a [Post]) -> Self {
        let total = posts.len().div_ceil(POSTS_PER_PAGE);
        let lists = posts.chunks(POSTS_PER_PAGE).zip(1..).map(|(posts, current)| {
            let file = if current == 1 { "index.html".to_owned() } else { format!("page-{current}.html") };
            (file, ListPage { site, posts, pager: Pager { current, total } })
        });

        let page = |index: usize, form| PostPage { site, post: &posts[index], older: posts.get(index + 1), form };
        let pages = (0..posts.len()).map(|index| (posts[index].url(), page(index, content::empty_form())));
        let rejected = ("rejected-comment.html".to_owned(), page(1, content::rejected_form()));

        let comment = &posts[0].comments[0];
        let mail = ReplyMail { site, post: &posts[0], comment, reply: &comment.replies[0] };
        Self { lists: lists.collect(), posts: pages.chain([rejected]).collect(), mail: ("reply.txt".to_owned(), mail) }
    }

    fn files(&self) -> Vec<(&str, &dyn Template)> {
        let mut files: Vec<(&str, &dyn Template)> = Vec::new();
        files.extend(self.lists.iter().map(|(file, page)| (file.as_str(), page as _)));
        files.extend(self.posts.iter().map(|(file, page)| (file.as_str(), page as _)));
        files.push((&self.mail.0, &self.mail.1));
        files
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let default_folder = || Path::new(env!("CARGO_MANIFEST_DIR")).join("target/blog");
    let folder = env::args_os().nth(1).map_or_else(default_folder, PathBuf::from);
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("style.css"), include_str!("style.css"))?;

    let (site, posts) = (content::site(), content::posts());
    for (file, page) in Blog::new(&site, &posts).files() {
        let text = page.render()?;
        fs::write(folder.join(file), &text)?;
        println!("{file:24}{:6} bytes", text.len());
    }
    println!("\nOpen {}", folder.join("index.html").display());
    Ok(())
}
