//! Handlers, which return the templates themselves.

use axum::extract::{Form, Path, Query, State};
use axum::http::header::{ACCEPT_LANGUAGE, CONTENT_TYPE, VARY};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{Router, get, post};
use axum_site_models::{Bird, Checklist};
use serde::Deserialize;
use twig::Template;

use crate::request::{Request, path};

#[derive(Template)]
#[template(path = "birds.html.twig")]
enum Birds {
    Page {
        #[template(global)]
        request: Request,
        query: String,
        birds: Vec<Bird>,
    },
    #[template(block = "results")]
    Results {
        #[template(global)]
        request: Request,
        query: String,
        birds: Vec<Bird>,
    },
}

/// A block needs only the variables that it uses.
#[derive(Template)]
#[template(path = "birds.html.twig", block = "row")]
struct Row {
    #[template(global)]
    request: Request,
    bird: Bird,
}

/// Its date and price are written as the visitor's locale writes them.
#[derive(Template)]
#[template(path = "walk.html.twig")]
struct Walk {
    #[template(global)]
    request: Request,
    #[template(locale)]
    locale: Option<String>,
    starts: &'static str,
    cents: u32,
}

#[derive(Template)]
#[template(path = "not_found.html.twig")]
struct NotFound {
    #[template(global)]
    request: Request,
}

#[derive(Deserialize)]
struct Search {
    #[serde(default)]
    query: String,
}

#[derive(Deserialize)]
struct Mark {
    seen: bool,
}

pub fn router() -> Router {
    Router::new()
        .route("/", get(list))
        .route("/birds/{id}", post(mark))
        .route("/walk", get(walk))
        .route("/site.css", get(([(CONTENT_TYPE, "text/css")], include_str!("../static/site.css"))))
        .route("/swap.js", get(([(CONTENT_TYPE, "text/javascript")], include_str!("../static/swap.js"))))
        .fallback(not_found)
        .with_state(Checklist::default())
}

fn wants_fragment(headers: &HeaderMap) -> bool {
    headers.contains_key("hx-request")
}

async fn list(
    State(list): State<Checklist>,
    request: Request,
    headers: HeaderMap,
    Query(search): Query<Search>,
) -> impl IntoResponse {
    let (birds, query) = (list.search(&search.query), search.query);
    let page = if wants_fragment(&headers) {
        Birds::Results { request, query, birds }
    } else {
        Birds::Page { request, query, birds }
    };
    // One address has two answers, which a cache must keep apart.
    ([(VARY, "hx-request")], page)
}

async fn mark(
    State(list): State<Checklist>,
    Path(id): Path<usize>,
    request: Request,
    headers: HeaderMap,
    Form(mark): Form<Mark>,
) -> Response {
    match list.mark(id, mark.seen) {
        Some(bird) if wants_fragment(&headers) => Row { request, bird }.into_response(),
        Some(_) => Redirect::to(&path(&request, "/")).into_response(),
        None => not_found(request).await.into_response(),
    }
}

async fn walk(request: Request, headers: HeaderMap) -> impl IntoResponse {
    // A browser lists its favourite first. A locale that is unknown gives way to the one in twig.toml.
    let languages = headers.get(ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok());
    let locale = languages.and_then(|all| all.split([',', ';']).next()).map(str::to_owned);
    ([(VARY, "accept-language")], Walk { request, locale, starts: "2027-05-02 05:30", cents: 1250 })
}

async fn not_found(request: Request) -> (StatusCode, NotFound) {
    (StatusCode::NOT_FOUND, NotFound { request })
}
