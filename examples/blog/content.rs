//! Sample content for a made-up gardening blog.

use twig::Markup;

use crate::model::{Comment, Cover, Field, Form, Post, Site};

pub fn site() -> Site {
    Site {
        name: "The Windowsill",
        tagline: "Notes from a very small garden",
        address: "https://windowsill.example",
        pots: vec![("Radishes", 0.9), ("Basil", 0.625), ("Peas", 0.4), ("Chillies", 0.15)],
    }
}

/// The newest is first.
pub fn posts() -> Vec<Post> {
    vec![
        Post {
            slug: "basil",
            title: "One pot of basil, split six ways",
            published: day("2025-05-18"),
            tags: vec!["herbs", "repotting"],
            cover: Cover { hue: 140, leaves: 7 },
            summary: "A pot from the shop isn't one plant. It is twenty seedlings in a crowd, and they all want out.",
            body: Markup(
                "<p>Shop basil is sown thickly so that it looks full on the shelf. At home the seedlings fight for \
                 light and water, and within two weeks most have lost.</p>\n\
                 <h2>Splitting it</h2>\n\
                 <ol><li>Soak the pot for ten minutes.</li>\
                 <li>Pull the roots apart into clumps of three or four stems.</li>\
                 <li>Pot each clump, and keep it out of the sun for two days.</li></ol>\n\
                 <p>Then pick from the <em>top</em>, just above a pair of leaves. Each cut stem grows back as two.</p>",
            ),
            comments: basil_comments(),
        },
        Post {
            slug: "watering",
            title: "Lift the pot before you water it",
            published: day("2025-04-27"),
            tags: vec!["water"],
            cover: Cover { hue: 200, leaves: 5 },
            summary: "The top of the soil dries first and tells you little. The weight of the pot tells you the rest.",
            body: Markup("<p>Lift a pot just after watering, and remember the weight. Water again at half of it.</p>"),
            comments: vec![comment(5, Some("Kitchen scales"), "2025-04-28T07:40:00", "Mine is thirsty at 410 g.", [])],
        },
        Post {
            slug: "radishes",
            title: "Radishes & other quick wins",
            published: day("2025-04-06"),
            tags: vec!["sowing", "salad"],
            cover: Cover { hue: 350, leaves: 4 },
            summary: "Four weeks from seed to plate, in a box no deeper than your hand.",
            body: Markup("<p>Sow a short row each week, two fingers apart. Pull them while they are small.</p>"),
            comments: vec![],
        },
        Post {
            slug: "light",
            title: "Why seedlings lean",
            published: day("2025-03-15"),
            tags: vec!["light", "sowing"],
            cover: Cover { hue: 42, leaves: 3 },
            summary: "A window lights a plant from one side only. A quarter turn each morning keeps it straight.",
            body: Markup("<p>The shaded side of a stem grows faster, which bends the tip towards the glass.</p>"),
            comments: vec![],
        },
        Post {
            slug: "beginning",
            title: "Ninety centimetres of land",
            published: day("2025-02-22"),
            tags: vec![],
            cover: Cover { hue: 270, leaves: 2 },
            summary: "One sill, facing south-east, above a radiator. This is the whole estate.",
            body: Markup("<p>There is room for four pots, or five if the window stays shut.</p>"),
            comments: vec![],
        },
    ]
}

fn basil_comments() -> Vec<Comment> {
    let thanks = comment(3, Some("North-facing"), "2025-05-21T08:05:00", "They stood up this morning <3", []);
    let answer = "That's the roots recovering.\nGive them shade & a day or two.";
    let answer = comment(2, Some("Third-floor balcony"), "2025-05-19T21:30:00", answer, [thanks]);
    vec![
        comment(1, Some("North-facing"), "2025-05-19T18:12:00", "Mine flopped within the hour. Is it over?", [answer]),
        comment(4, None, "2025-05-22T12:47:00", "The tops root in water, too. (Does <b>bold</b> work here?)", []),
    ]
}

pub fn empty_form() -> Form {
    let empty = || Field { value: "", error: None };
    Form { name: empty(), email: empty(), text: empty(), notify: "replies" }
}

pub fn rejected_form() -> Form {
    Form {
        name: Field { value: "The \"cold frame\"", error: None },
        email: Field { value: "frame.example", error: Some("An address needs an @.") },
        text: Field { value: "", error: Some("Write something first.") },
        notify: "never",
    }
}

fn day(text: &str) -> chrono::NaiveDate {
    text.parse().expect("a sample date is valid")
}

fn comment(
    id: u32,
    author: Option<&'static str>,
    written: &str,
    text: &'static str,
    replies: impl Into<Vec<Comment>>,
) -> Comment {
    Comment { id, author, written: written.parse().expect("a sample time is valid"), text, replies: replies.into() }
}
