//! `html_classes` and `html_cva`.

use std::borrow::Cow;
use std::sync::Arc;

use super::{check_shallow, optional_items};
use crate::runtime::builtins::compare::identical;
use crate::runtime::value::access::item;
use crate::runtime::{Array, Collector, Context, Object, Scalar, Sink, Value};
use crate::{Error, Result};

/// The `html_classes` function.
pub fn classes(out: &mut dyn Sink, cx: &Context, arguments: &[Scalar]) -> Result<()> {
    let mut classes: Vec<Cow<str>> = Vec::new();
    for argument in arguments {
        match *argument {
            Scalar::Text(_) | Scalar::Markup(..) | Scalar::Object(_) => classes.push(argument.text(cx)?),
            Scalar::Array(conditions) => {
                cx.work(conditions.len())?;
                for (class, condition) in conditions.iter() {
                    let Scalar::Text(class) = class else {
                        let error = Error::runtime("`html_classes` needs a mapping of classes to conditions");
                        return Err(error.with_help("spread a list of classes: `html_classes(...list)`"));
                    };
                    classes.extend(condition.is_true().then_some(class.into()));
                }
            }
            other => {
                return Err(Error::runtime(format!(
                    "`html_classes` takes strings and mappings, found {}",
                    other.described()
                )));
            }
        }
    }
    cx.scan(classes.iter().map(|class| class.len()).sum())?;
    write_distinct(out, classes.iter().map(|class| &**class))
}

fn write_distinct<'a>(out: &mut dyn Sink, classes: impl Iterator<Item = &'a str>) -> Result<()> {
    for (index, class) in twig_extras::html::distinct(classes).enumerate() {
        out.push(if index == 0 { "" } else { " " })?;
        out.push(class)?;
    }
    Ok(())
}

/// The `html_cva` function.
pub fn cva(cx: &Context, base: Scalar, variants: Scalar, compounds: Scalar, defaults: Scalar) -> Result<Value> {
    let items = |value| Ok::<_, Error>(optional_items(value, "html_cva")?.unwrap_or_default());
    let (variants, compounds, defaults) = (items(variants)?, items(compounds)?, items(defaults)?);
    let base = base.kept(cx)?;
    let all = [&variants, &compounds, &defaults].into_iter().flat_map(|items| items.values());
    all.chain([&base]).try_for_each(|value| check_shallow(cx, value, 3))?;
    Ok(Value::from_object(Cva { base, variants, compounds, defaults }))
}

/// The classes of a component, for each of its variants.
#[derive(Debug)]
struct Cva {
    base: Value,
    variants: Arc<Array<Value>>,
    compounds: Arc<Array<Value>>,
    defaults: Arc<Array<Value>>,
}

/// The items of a list, or else the value alone.
fn one_or_many(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), |list| list.values())
}

impl Cva {
    fn apply(&self, cx: &Context, recipes: &Array<Value>, further: &[Value]) -> Result<Value> {
        let chosen = |name: Scalar| Ok::<_, Error>(item(recipes, name)?.filter(|choice| !choice.is_null()));
        cx.work(recipes.len() + self.compounds.len() + self.defaults.len())?;
        let mut lists = vec![&self.base];
        for (name, choice) in recipes.iter() {
            let choice =
                choice.as_bool().map_or(choice.as_scalar(), |on| Scalar::Text(if on { "true" } else { "false" }));
            lists.extend(self.variant(name, choice)?);
        }
        'compounds: for compound in self.compounds.values() {
            let conditions = compound.as_scalar().items_for("html_cva")?;
            for (name, allowed) in conditions.iter().filter(|(name, _)| !matches!(name, Scalar::Text("class"))) {
                let Some(choice) = chosen(name)? else { continue 'compounds };
                cx.work(one_or_many(allowed).len())?;
                let mut tests =
                    one_or_many(allowed).iter().map(|other| identical(cx, choice.as_scalar(), other.as_scalar()));
                if !tests.try_fold(false, |any, is_same| is_same.map(|is_same| any || is_same))? {
                    continue 'compounds;
                }
            }
            lists.extend(compound.get("class"));
        }
        for (name, choice) in self.defaults.iter() {
            if chosen(name)?.is_none() {
                lists.extend(self.variant(name, choice.as_scalar())?);
            }
        }
        let mut all = Collector::new(cx, String::new());
        for classes in lists.into_iter().chain(further).flat_map(one_or_many) {
            cx.work(1)?;
            if let Scalar::Text(_) | Scalar::Markup(..) | Scalar::Object(_) = classes.as_scalar() {
                classes.as_scalar().write(&mut all, cx)?;
                all.push(" ")?;
            }
        }
        let (all, mut distinct) = (all.finish(), Collector::new(cx, String::new()));
        cx.work(all.len())?;
        write_distinct(&mut distinct, all.split_ascii_whitespace())?;
        Ok(distinct.finish().into())
    }

    fn variant(&self, name: Scalar, choice: Scalar) -> Result<Option<&Value>> {
        item(&self.variants, name)?.and_then(Value::as_array).map_or(Ok(None), |choices| item(choices, choice))
    }
}

impl Object for Cva {
    fn is_built_in(&self) -> bool {
        true
    }

    fn has_method(&self, name: &str) -> bool {
        name == "apply"
    }

    fn call(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        self.call_within(&Context::DEFAULT, name, arguments)
    }

    fn call_within(&self, cx: &Context, _: &str, arguments: &[Value]) -> Result<Value> {
        let (recipes, further) =
            arguments.split_first().ok_or_else(|| Error::runtime("`apply` needs a mapping of variants"))?;
        let recipes = recipes.as_scalar().items_for("apply")?;
        self.apply(cx, &recipes, further)
    }
}
