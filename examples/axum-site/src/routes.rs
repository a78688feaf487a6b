//! Handlers, which return the templates themselves.

use axum::extract::{Form, Path, Query, State};
use axum::http::header::{CONTENT_TYPE, VARY};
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

async fn not_found(request: Request) -> (StatusCode, NotFound) {
    (StatusCode::NOT_FOUND, NotFound { request })
}
