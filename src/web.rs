//! Lets a handler of axum or actix-web return a template.
//!
//! Neither framework's trait can be implemented for every `T: Template` from here, so the derive calls
//! `web_responses!` for each type. The features are read in this crate, so the macro needs no `cfg` in the user's.

/// Takes `[generics] [type] [where predicates]`, and implements the trait of each framework that is turned on.
#[doc(hidden)]
#[macro_export]
macro_rules! __twig_web_responses {
    ($generics:tt $page:tt $predicates:tt) => {
        $crate::__twig_axum_response! { $generics $page $predicates }
        $crate::__twig_actix_response! { $generics $page $predicates }
    };
}

#[cfg(any(feature = "axum", feature = "actix-web"))]
mod reply {
    use crate::Template;

    /// What is sent for a page, whatever the framework.
    pub struct Reply {
        pub failed: bool,
        pub content_type: &'static str,
        pub body: String,
    }

    impl Reply {
        /// Renders the whole page first, so that a fault halfway through still gives a clean 500.
        pub fn new(page: &dyn Template) -> Self {
            match page.render() {
                Ok(body) => Self { failed: false, content_type: page.content_type(), body },
                Err(error) => {
                    log::error!(target: "twig", "{error}");
                    Self {
                        failed: true,
                        content_type: "text/plain; charset=utf-8",
                        body: "Internal Server Error".into(),
                    }
                }
            }
        }
    }
}

/// What the generated `IntoResponse` impl uses.
#[cfg(feature = "axum")]
pub mod axum {
    pub use axum_core::response::{IntoResponse, Response};
    use http::header::CONTENT_TYPE;
    use http::{HeaderValue, StatusCode};

    use super::reply::Reply;

    /// The page, or a 500.
    pub fn respond(page: &dyn crate::Template) -> Response {
        let Reply { failed, content_type, body } = Reply::new(page);
        let mut response = Response::new(body.into());
        *response.status_mut() = if failed { StatusCode::INTERNAL_SERVER_ERROR } else { StatusCode::OK };
        response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(content_type));
        response
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __twig_axum_response {
        ([$($generics:tt)*] [$page:ty] [$($predicates:tt)*]) => {
            #[automatically_derived]
            impl<$($generics)*> $crate::__private::axum::IntoResponse for $page
            where
                for<'__twig> Self: ::core::marker::Sized,
                $($predicates)*
            {
                fn into_response(self) -> $crate::__private::axum::Response {
                    $crate::__private::axum::respond(&self)
                }
            }
        };
    }
}

/// What the generated `Responder` impl uses.
#[cfg(feature = "actix-web")]
pub mod actix {
    pub use actix_web::body::BoxBody;
    use actix_web::http::StatusCode;
    pub use actix_web::{HttpRequest, HttpResponse, Responder};

    use super::reply::Reply;

    /// The page, or a 500.
    pub fn respond(page: &dyn crate::Template) -> HttpResponse {
        let Reply { failed, content_type, body } = Reply::new(page);
        let status = if failed { StatusCode::INTERNAL_SERVER_ERROR } else { StatusCode::OK };
        HttpResponse::build(status).content_type(content_type).body(body)
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __twig_actix_response {
        ([$($generics:tt)*] [$page:ty] [$($predicates:tt)*]) => {
            #[automatically_derived]
            impl<$($generics)*> $crate::__private::actix::Responder for $page
            where
                for<'__twig> Self: ::core::marker::Sized,
                $($predicates)*
            {
                type Body = $crate::__private::actix::BoxBody;

                fn respond_to(self, _: &$crate::__private::actix::HttpRequest) -> $crate::__private::actix::HttpResponse {
                    $crate::__private::actix::respond(&self)
                }
            }
        };
    }
}

#[cfg(not(feature = "axum"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __twig_axum_response {
    ($($ignored:tt)*) => {};
}

#[cfg(not(feature = "actix-web"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __twig_actix_response {
    ($($ignored:tt)*) => {};
}
