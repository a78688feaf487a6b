//! Fields and variants.

use std::sync::Arc;

use super::Resolver;
use crate::infer::Env;
use crate::text::{Item, ItemKind};
use crate::{Declared, Definition, Field, Kind, Style, Type, Variant};

impl Resolver {
    /// The fields of a struct or tuple, also those that the page may not read. See [`Self::knows_fields`].
    pub fn fields(&self, ty: &Type) -> Vec<Field> {
        self.fields_where(ty, &|_| true)
    }

    /// Those that are called `name`. There can be several, under conditions.
    pub fn fields_named(&self, ty: &Type, name: &str) -> Vec<Field> {
        self.fields_where(ty, &|field| field == name)
    }

    /// Whether [`Self::fields`] and [`Self::deref`] tell all. They do not for an unknown type, or where a macro may
    /// have changed the type.
    pub fn knows_fields(&self, ty: &Type) -> bool {
        match ty.kind() {
            Kind::Unknown => false,
            Kind::Defined(definition, _) => !definition.may_be_rewritten() && !self.world().may_hide_deref(definition),
            Kind::Bounded(bounded) => !bounded.unread.iter().any(|name| name.starts_with("Deref")),
            _ => true,
        }
    }

    /// The variants of an enum, also of `Option` and `Result`. `None` for any other type, and if they were not read.
    pub fn variants(&self, ty: &Type) -> Option<Vec<Variant>> {
        let definition = ty.definition().filter(|definition| definition.is_enum())?;
        let variant = |item: &Arc<Item>| {
            let style = match (item.body, item.tuple()) {
                (Some(_), _) => Style::Named,
                (None, Some(_)) => Style::Tuple,
                (None, None) => Style::Unit,
            };
            let conditions = self.conditions(definition.scope.krate.guard(item)?, Some(ty));
            let fields = self.fields_of(ty, definition, item, &|_| true);
            Some(Variant { name: item.name.clone(), style, fields, conditions, declared: Declared(Arc::clone(item)) })
        };
        Some(definition.item.children().iter().filter_map(variant).collect())
    }

    /// Whether a `match` on `ty` at the page needs an arm for variants that [`Self::variants`] does not list.
    pub fn is_non_exhaustive(&self, ty: &Type) -> bool {
        ty.definition().is_none_or(|definition| {
            let is_marked = definition.item.attributes().iter().any(|attribute| attribute.is("non_exhaustive"));
            is_marked && definition.scope.krate.id != self.env.scope.krate.id || definition.may_be_rewritten()
        })
    }

    /// The names of the fields that the page may read. No type is resolved for them.
    pub(crate) fn field_names(&self, ty: &Type) -> Vec<String> {
        let Some(Definition { scope, item }) = ty.definition().filter(|owner| owner.item.kind == ItemKind::Struct)
        else {
            return Vec::new();
        };
        let is_there =
            |field: &&Arc<Item>| scope.shows(field, Some(&self.env.scope)) && scope.krate.guard(field).is_some();
        item.children().iter().filter(is_there).map(|field| field.name.clone()).collect()
    }

    fn fields_where(&self, ty: &Type, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Field> {
        match ty.kind() {
            Kind::Defined(definition, _) if definition.item.kind == ItemKind::Struct => {
                self.fields_of(ty, definition, &definition.item, is_wanted)
            }
            Kind::Tuple(members) => {
                let field = |(position, member): (usize, &Type)| Field {
                    name: position.to_string(),
                    ty: member.clone(),
                    is_visible: true,
                    is_private: false,
                    conditions: Vec::new(),
                    declared: None,
                };
                members.iter().enumerate().map(field).filter(|field| is_wanted(&field.name)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The fields of `holder`, which is `definition` or a variant of it.
    fn fields_of(
        &self,
        ty: &Type,
        definition: &Definition,
        holder: &Item,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Vec<Field> {
        let (scope, in_variant) = (&definition.scope, holder.kind == ItemKind::Variant);
        let (mut fields, mut are_positions_sure) = (Vec::new(), true);
        let present = holder.children().iter().filter_map(|item| Some((item, scope.krate.guard(item)?)));
        for (position, (item, guard)) in present.enumerate() {
            let name = if holder.body.is_some() { item.name.clone() } else { position.to_string() };
            are_positions_sure &= holder.body.is_some() || guard.is_sure();
            if !is_wanted(&name) {
                continue;
            }
            let written =
                item.declaration().ty.as_ref().filter(|_| are_positions_sure && !definition.may_be_rewritten());
            fields.push(Field {
                name,
                ty: written
                    .map_or_else(Type::unknown, |written| self.world().lower(written, &Env::inside(definition, ty))),
                is_visible: in_variant || scope.shows(item, Some(&self.env.scope)),
                is_private: !in_variant && item.is_private(),
                conditions: self.conditions(guard, Some(ty)),
                declared: Some(Declared(Arc::clone(item))),
            });
        }
        fields
    }
}
