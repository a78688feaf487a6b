//! The `cache` tag, which the analysis writes as a call of `find` and, if that gives null, one of `keep`.

use std::sync::{Arc, LazyLock, PoisonError, RwLock};
use std::time::Duration;

pub use twig_extras::cache::{Fragment, MemoryStore, Store};

use crate::runtime::{Context, Scalar, Sink, Value};
use crate::{Error, Result};

/// What the sandbox charges for asking the store, which may be far away.
const STORE_COST: usize = 500;

static STORE: LazyLock<RwLock<Arc<dyn Store>>> = LazyLock::new(|| RwLock::new(Arc::new(MemoryStore::default())));

/// The store that all templates of the process use. Until [`set_store`] is called, it is a [`MemoryStore`] of 64 MiB.
pub fn store() -> Arc<dyn Store> {
    Arc::clone(&STORE.read().unwrap_or_else(PoisonError::into_inner))
}

/// Makes all templates of the process use `store` from now on.
pub fn set_store(store: impl Store + 'static) {
    *STORE.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(store);
}

/// What is kept under `key`, or null.
pub fn find(cx: &Context, key: Scalar) -> Result<Value> {
    let found = store().get(&full_key(cx, key)?);
    cx.scan(found.as_deref().map_or(0, str::len))?;
    Ok(found.into())
}

/// Keeps `body` under `key`, and prints it.
pub fn keep(out: &mut dyn Sink, cx: &Context, key: Scalar, ttl: Scalar, tags: Scalar, body: Scalar) -> Result<()> {
    let text = body.text(cx)?;
    let mut fragment = Fragment::new(&*text);
    if !ttl.is_null() {
        let seconds = ttl.int(cx).map_err(|error| error.with_help("`ttl` takes a number of seconds"))?;
        fragment.lifetime = Some(Duration::from_secs(seconds.try_into().unwrap_or(0)));
    }
    let owned =
        |tag: Scalar| tag.with_text(cx, |tag| cx.charge(tag.len() + size_of::<String>(), 1).map(|()| tag.to_owned()));
    fragment.tags = match tags.items() {
        Some(tags) => tags.values().iter().map(|tag| owned(tag.as_scalar())).collect::<Result<_>>()?,
        None if tags.is_null() => Vec::new(),
        None => vec![owned(tags)?],
    };
    if fragment.lifetime != Some(Duration::ZERO) {
        store().set(&full_key(cx, key)?, fragment);
    }
    out.push(&text)
}

fn full_key(cx: &Context, key: Scalar) -> Result<String> {
    cx.work(STORE_COST)?;
    let key = key.text(cx)?;
    cx.charge(key.len(), 1)?;
    match cx.guard {
        // All that lack their key would share one fragment.
        _ if key.is_empty() => Err(Error::runtime("the key of `cache` is empty")),
        Some(_) => Ok(format!("sandbox-{:016x};{key}", cx.cache_owner)),
        None => Ok(key.into_owned()),
    }
}
