//! Hands the blog's data to PHP Twig, as JSON. The result of a method becomes a key.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::model::{Comment, Field, Form, Post, Site};
use crate::{Blog, ListPage, PostPage, ReplyMail};

/// The name and text of each file.
pub fn render_all<'a>(blog: &'a Blog) -> Vec<(&'a str, String)> {
    let lists = blog.lists.iter().map(|(file, page)| (file.as_str(), list_page(page)));
    let posts = blog.posts.iter().map(|(file, page)| (file.as_str(), post_page(page)));
    lists.chain(posts).chain([(blog.mail.0.as_str(), reply_mail(&blog.mail.1))]).collect()
}

fn render(template: &str, data: &Value) -> String {
    let mut command = Command::new("php");
    command.arg(super::folder().join("render.php")).arg(template).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut php = command.spawn().expect("PHP is installed");
    php.stdin.take().unwrap().write_all(data.to_string().as_bytes()).unwrap();
    let output = php.wait_with_output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{text}");
    text
}

fn list_page(page: &ListPage) -> String {
    let posts: Value = page.posts.iter().map(post).collect();
    let pager = json!({ "current": page.pager.current, "total": page.pager.total });
    render("list.html.twig", &json!({ "site": site(page.site), "posts": posts, "pager": pager }))
}

fn post_page(page: &PostPage) -> String {
    let data = json!({
        "site": site(page.site),
        "post": post(page.post),
        "older": page.older.map(post),
        "form": form(&page.form),
    });
    render("post.html.twig", &data)
}

fn reply_mail(mail: &ReplyMail) -> String {
    let data = json!({
        "site": site(mail.site),
        "post": post(mail.post),
        "comment": comment(mail.comment),
        "reply": comment(mail.reply),
    });
    render("reply.txt.twig", &data)
}

fn site(site: &Site) -> Value {
    json!({ "name": site.name, "tagline": site.tagline, "address": site.address, "pots": site.pots })
}

fn post(post: &Post) -> Value {
    json!({
        "slug": post.slug,
        "title": post.title,
        "published": post.published.to_string(),
        "tags": post.tags,
        "cover": { "hue": post.cover.hue, "leaves": post.cover.leaves },
        "summary": post.summary,
        "body": post.body.0,
        "comments": post.comments.iter().map(comment).collect::<Value>(),
        "url": post.url(),
        "commentCount": post.comment_count(),
    })
}

fn comment(this: &Comment) -> Value {
    json!({
        "id": this.id,
        "author": this.author,
        "written": this.written.to_string(),
        "text": this.text,
        "replies": this.replies.iter().map(comment).collect::<Value>(),
    })
}

fn form(form: &Form) -> Value {
    let field = |field: &Field| json!({ "value": field.value, "error": field.error });
    json!({ "name": field(&form.name), "email": field(&form.email), "text": field(&form.text), "notify": form.notify })
}
