//! A derived type is a response in axum and in actix-web, with the same status, content type and body.

use std::cell::RefCell;
use std::fmt::Display;

use actix_web::Responder;
use actix_web::body::{BodyStream, MessageBody, to_bytes};
use actix_web::rt::System;
use actix_web::test::{TestRequest, call_service, init_service, read_body};
use axum_core::response::IntoResponse;
use twig::Template;

const HTML: &str = "text/html; charset=utf-8";
const TEXT: &str = "text/plain; charset=utf-8";

/// The status, content type and body.
type Answer = (u16, String, String);

fn answer(status: u16, content_type: &str, body: &str) -> Answer {
    (status, content_type.to_owned(), body.to_owned())
}

fn text(body: impl MessageBody) -> String {
    let Ok(bytes) = System::new().block_on(to_bytes(body)) else { panic!("the body cannot be read") };
    String::from_utf8(bytes.to_vec()).unwrap()
}

fn from_axum(page: impl IntoResponse) -> Answer {
    let (head, body) = page.into_response().into_parts();
    let body = text(BodyStream::new(body.into_data_stream()));
    answer(head.status.as_u16(), head.headers["content-type"].to_str().unwrap(), &body)
}

fn from_actix(page: impl Responder) -> Answer {
    let (head, body) = page.respond_to(&TestRequest::default().to_http_request()).into_parts();
    answer(head.status().as_u16(), head.headers().get("content-type").unwrap().to_str().unwrap(), &text(body))
}

#[track_caller]
fn from_both(page: impl IntoResponse + Responder + Clone) -> Answer {
    let answer = from_axum(page.clone());
    assert_eq!(answer, from_actix(page));
    answer
}

/// What `run` logs on this thread.
fn logged(run: impl FnOnce()) -> Vec<String> {
    thread_local!(static LINES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

    struct Recorder;

    impl log::Log for Recorder {
        fn enabled(&self, _: &log::Metadata) -> bool {
            true
        }

        fn log(&self, record: &log::Record) {
            LINES.with_borrow_mut(|lines| {
                lines.push(format!("{} {}: {}", record.level(), record.target(), record.args()))
            });
        }

        fn flush(&self) {}
    }

    // Only the first test to get here installs it.
    let _ = log::set_logger(&Recorder);
    log::set_max_level(log::LevelFilter::Warn);
    LINES.take();
    run();
    LINES.take()
}

#[derive(Template, Clone)]
#[template(source = "<p>{{ name }}</p>")]
struct Hello<'a> {
    name: &'a str,
}

#[derive(Template, Clone)]
#[template(source = "<p>Balance</p>\n{{ this.balance }}")]
struct Failing;

impl Failing {
    fn balance(&self) -> Result<u32, &'static str> {
        Err("the database is down")
    }
}

#[test]
fn a_page_is_a_200_and_logs_nothing() {
    let lines = logged(|| assert_eq!(from_both(Hello { name: "R&D" }), answer(200, HTML, "<p>R&amp;D</p>")));
    assert_eq!(lines, [""; 0]);
}

#[test]
fn a_render_error_is_logged_and_the_500_shows_nothing() {
    let lines = logged(|| assert_eq!(from_both(Failing), answer(500, TEXT, "Internal Server Error")));
    assert_eq!(lines.len(), 2, "once for each framework");
    for line in lines {
        assert!(line.starts_with("ERROR twig: ") && line.contains(":2:"), "{line}");
        assert!(line.contains("the database is down"), "{line}");
    }
}

#[test]
fn a_paired_status_wins_and_still_shows_nothing_of_an_error() {
    let (in_axum, in_actix) = (http::StatusCode::NOT_FOUND, actix_web::http::StatusCode::NOT_FOUND);
    assert_eq!(from_axum((in_axum, Hello { name: "x" })), answer(404, HTML, "<p>x</p>"));
    assert_eq!(from_actix((Hello { name: "x" }, in_actix)), answer(404, HTML, "<p>x</p>"));
    assert_eq!(from_axum((in_axum, Failing)), answer(404, TEXT, "Internal Server Error"));
    assert_eq!(from_actix((Failing, in_actix)), answer(404, TEXT, "Internal Server Error"));
}

#[test]
fn the_content_type_follows_each_variants_extension() {
    #[derive(Template, Clone)]
    #[template(source = "{{ _0 }}")]
    enum File {
        Html(char),
        #[template(ext = "txt")]
        Text(char),
        #[template(ext = "css")]
        Style(char),
        #[template(ext = "svg")]
        Image(char),
        #[template(ext = "json")]
        Json(char),
    }

    assert_eq!(from_both(File::Html('<')), answer(200, HTML, "&lt;"));
    assert_eq!(from_both(File::Text('<')), answer(200, TEXT, "<"));
    assert_eq!(from_both(File::Style('<')), answer(200, "text/css; charset=utf-8", "\\3C "));
    assert_eq!(from_both(File::Image('<')), answer(200, "image/svg+xml; charset=utf-8", "&lt;"));
    assert_eq!(from_both(File::Json('<')), answer(200, "application/json", "\\u003C"));
}

#[test]
fn the_content_type_of_a_file_is_the_extension_before_twig() {
    #[derive(Template, Clone)]
    #[template(path = "robots.txt.twig", dirs = "tests/web")]
    struct Robots;

    assert_eq!(from_both(Robots), answer(200, TEXT, "Disallow: /\n"));
}

#[test]
fn generic_types_are_responses() {
    #[derive(Template, Clone)]
    #[template(source = "{{ label }}: {{ items|join(',') }}")]
    struct List<'a, L: Display, T, const N: usize = 2>
    where
        T: Display,
    {
        label: &'a L,
        items: [T; N],
    }

    assert_eq!(from_both(List { label: &'n', items: [1, 2] }), answer(200, HTML, "n: 1,2"));
}

#[test]
fn an_actix_handler_returns_the_struct() {
    let app = actix_web::App::new().route("/", actix_web::web::get().to(async || Hello { name: "R&D" }));
    let body = System::new().block_on(async {
        read_body(call_service(&init_service(app).await, TestRequest::get().to_request()).await).await
    });
    assert_eq!(body, "<p>R&amp;D</p>");
}
