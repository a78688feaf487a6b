#![deny(deprecated)]

use twig::Template;

macro_rules! model {
    ($name:ident) => {
        struct $name {
            comments: u32,
        }
    };
}

model!(Post);

impl Post {
    fn has_comments(&self) -> bool {
        self.comments > 0
    }
}

#[derive(Template)]
#[template(source = "{{ post.comments }}")]
struct Page {
    post: Post,
}

fn main() {}
