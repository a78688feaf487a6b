//! What every page knows of its request.

use std::convert::Infallible;

use axum::extract::FromRequestParts;
use axum::http::Uri;
use axum::http::request::Parts;

/// Each page has one as a global field.
pub struct Request {
    pub uri: Uri,
    /// The folder under which a proxy shows the site, such as `/garden`. It is empty without one.
    prefix: String,
}

impl<S: Sync> FromRequestParts<S> for Request {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        // Anything more than a plain folder could turn a link into one to another site.
        let is_folder = |prefix: &&str| {
            prefix.strip_prefix('/').is_some_and(|name| !name.is_empty() && name.chars().all(char::is_alphanumeric))
        };
        let prefix = parts.headers.get("x-forwarded-prefix").and_then(|value| value.to_str().ok()).filter(is_folder);
        Ok(Self { uri: parts.uri.clone(), prefix: prefix.unwrap_or_default().to_owned() })
    }
}

/// The link to `route`. Templates call it as `path('/')`, since `twig.toml` says that it needs the request.
pub fn path(request: &Request, route: &str) -> String {
    format!("{}{route}", request.prefix)
}
