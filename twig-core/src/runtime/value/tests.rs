use std::collections::BTreeMap;

use super::*;

fn keys<T>(array: &Array<T>) -> String {
    array.iter().map(|(key, _)| key.to_value().to_string()).collect::<Vec<_>>().join(",")
}

#[test]
fn keys_that_differ_in_any_one_byte_are_told_apart() {
    for length in 0..20 {
        let key = "a".repeat(length);
        let array = Array::from_iter([(Key::from(&*key), ())]);
        assert!(array.get_str(&key).is_some() && array.get_str(&"a".repeat(length + 1)).is_none());
        for at in 0..length {
            assert!(array.get_str(&[&key[..at], "b", &key[at + 1..]].concat()).is_none());
        }
    }
}

#[test]
fn a_value_is_three_words() {
    assert!(size_of::<Value>() <= 24 && size_of::<Result<Value>>() <= 24);
}

#[test]
fn floats_print_as_php_echoes_them() {
    for (value, text) in [
        (0.1 + 0.2, "0.3"),
        (-0.0, "-0"),
        (19.9, "19.9"),
        (0.0001, "0.0001"),
        (0.000_123_4, "0.0001234"),
        (0.00001, "1.0E-5"),
        (1.0 / 3.0, "0.33333333333333"),
        (1e13, "10000000000000"),
        (1e14, "1.0E+14"),
        (-f64::MAX, "-1.7976931348623E+308"),
        (f64::NEG_INFINITY, "-INF"),
        (f64::NAN, "NAN"),
    ] {
        assert_eq!(&*float_text(value), text);
    }
    assert_eq!(&*exact_float_text(0.1 + 0.2), "0.30000000000000004");
    assert_eq!(&*exact_float_text(2f64.powi(53) / 10.0), "900719925474099.2");
    assert_eq!(&*int_text(i64::MIN), "-9223372036854775808");
}

#[test]
fn an_f32_keeps_its_shortest_decimal() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        for value in [random.i32(-2_000_000..2_000_000) as f32 / 100.0, random.f32() * 1e5] {
            assert_eq!(Value::from(value).as_f64(), value.to_string().parse().ok());
        }
    }
}

#[test]
fn numeric_strings_follow_php() {
    assert_eq!(Number::parse(" +12 \n"), Some(Number::Int(12)));
    assert_eq!(Number::parse("1.e1"), Some(Number::Float(10.0)));
    assert_eq!(Number::parse("9223372036854775808"), Some(Number::Float(2f64.powi(63))));
    for text in ["", " ", ".", "-", "1e", "0x1", "1 2", "inf", "1_0", "é"] {
        assert_eq!(Number::parse(text), None, "{text}");
    }
}

#[test]
fn keys_are_normalised_and_found_in_small_and_large_mappings() {
    for len in [3, 100] {
        let mut array: Array<i64> = (0..len).map(|n| (Key::from(format!("k{n}")), n)).collect();
        array.insert("7".into(), -1);
        array.insert("07".into(), -2);
        array.push(-3);
        assert_eq!(
            [array.get_str("k2"), array.get_int(7), array.get_str("07"), array.get_str("8"), array.get_int(0)],
            [Some(&2), Some(&-1), Some(&-2), Some(&-3), None]
        );
    }
}

#[test]
fn rearranging_renumbers_only_integer_keys() {
    let mut array: Array<i64> = [(5.into(), 3), ("a".into(), 1), (9.into(), 1)].into_iter().collect();
    assert_eq!(keys(&array.reversed(false)), "0,a,1");
    assert_eq!(keys(&array.sliced(1..9, true)), "a,9");
    assert_eq!(keys(&array.sorted_by(|a, b| Ok(a.cmp(b))).unwrap()), "a,9,5");
    array.merge(&array.clone());
    assert_eq!(keys(&array), "0,a,1,2,3");
}

#[test]
fn sorting_survives_an_inconsistent_order() {
    let mut random = fastrand::Rng::with_seed(2);
    let array = Array::from((0..300).collect::<Vec<_>>());
    let mixed = array.sorted_by(|_, _| Ok(random.i8(..).cmp(&0))).unwrap();
    assert_eq!(mixed.sorted_by(|a, b| Ok(a.cmp(b))).unwrap().values(), array.values());
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let nest = || (0..100_000).fold(Value::NULL, |inner, _| vec![inner].into());
    let (a, b) = (nest(), nest());
    assert!(a == b);
    assert!(format!("{a:?}").contains("[..]"));
}

#[test]
fn endless_data_is_an_error() {
    struct Endless;
    impl serde::Serialize for Endless {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq([Self])
        }
    }
    assert!(Value::from_serialize(&Endless).unwrap_err().message().contains("512 levels"));
}

#[test]
fn serializing_keeps_markup_objects_and_large_integers() {
    #[derive(Debug)]
    struct Probe;
    impl Object for Probe {}
    let object = Value::from_object(Probe);
    let value = Value::from_serialize(&(Markup("<b>"), &object, u64::MAX, i128::MIN, 0.1f32)).unwrap();
    let expected = vec![Value::markup("<b>"), object, u64::MAX.into(), i128::MIN.to_string().into(), 0.1.into()];
    assert_eq!(value, expected.into());
    assert_eq!(value.values()[1].as_scalar().type_name(), "Probe");
}

#[test]
fn serializing_keeps_a_text_of_any_length_however_it_is_displayed() {
    for length in 0..120 {
        let text: String = "aé😀".chars().cycle().take(length).collect();
        let (first, rest) = text.split_at(text.char_indices().nth(length / 3).map_or(0, |(at, _)| at));
        let value = Value::from_serialize(&(&text, format_args!("{first}{rest}{:é<1$}", '.', length + 1))).unwrap();
        let texts: Vec<_> = value.values().iter().flat_map(Value::as_str).collect();
        assert_eq!(texts, [text.clone(), format!("{text}.{}", "é".repeat(length))]);
    }
}

/// Data of every compound kind, whose structs skip some of their fields.
struct Random(u64, u32);

impl serde::Serialize for Random {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::{SerializeStruct, SerializeStructVariant};
        let mut random = fastrand::Rng::with_seed(self.0);
        let names: Vec<_> = ["a", "b", "c"].into_iter().filter(|_| random.u8(..4) > 0).collect();
        let kind = random.u8(..if self.1 == 0 { 2 } else { 7 });
        let mut fields = names.iter().map(|name| (*name, Self(random.u64(..), self.1.saturating_sub(1))));
        match kind {
            0 => serializer.serialize_u64(self.0 % 100),
            1 => serializer.serialize_str(&"text ".repeat(2 * names.len())),
            2 => serializer.collect_seq(fields.map(|(_, field)| field)),
            3 => serializer.collect_map(fields),
            4 => serializer.serialize_newtype_variant("E", 0, "New", &fields.next()),
            5 => {
                let mut variant = serializer.serialize_struct_variant("E", 1, "Fields", 3)?;
                fields.try_for_each(|(name, field)| variant.serialize_field(name, &field))?;
                variant.end()
            }
            _ => {
                let mut structure = serializer.serialize_struct("S", 3)?;
                fields.try_for_each(|(name, field)| structure.serialize_field(name, &field))?;
                structure.end()
            }
        }
    }
}

#[test]
fn recycled_arrays_leave_no_trace_and_spare_what_is_still_held() {
    let converted = |seed| Value::from_serialize(&Random(seed, 4)).unwrap();
    for seed in 0..500 {
        let fresh = std::thread::spawn(move || format!("{:?}", converted(seed))).join().unwrap();
        let value = converted(seed);
        assert_eq!(format!("{value:?}"), fresh);
        let held = value.values().first().cloned();
        let before = format!("{held:?}");
        value.recycle();
        converted(seed + 1000).recycle();
        assert_eq!(format!("{held:?}"), before);
    }
}

#[test]
fn mappings_of_one_shape_share_their_keys() {
    let rows =
        [["a", "b"], ["a", "b"], ["a", "c"], ["a", "a"], ["0", "1"]].map(|row| BTreeMap::from(row.map(|key| (key, 1))));
    let value = Value::from_serialize(&rows).unwrap();
    let rows: Vec<_> = value.values().iter().filter_map(Value::as_array).collect();
    assert!(Arc::ptr_eq(rows[0].keys.as_ref().unwrap(), rows[1].keys.as_ref().unwrap()));
    assert_eq!(rows.iter().map(|row| keys(row)).collect::<Vec<_>>(), ["a,b", "a,b", "a,c", "a", "0,1"]);
    assert!(rows[4].is_list());
}

#[test]
fn changing_in_place_leaves_other_holders_alone() {
    let cx = &Context::DEFAULT;
    let (mut text, mut list) = (Value::from("a".repeat(20)), Value::from(vec![1]));
    let before = (text.clone(), list.clone());
    text.append(Scalar::Int(1), cx).unwrap();
    text.append(Scalar::Float(0.5), cx).unwrap();
    list.merge(before.1.as_scalar(), cx).unwrap();
    assert_eq!((text, list), (format!("{}10.5", before.0).into(), vec![1, 1].into()));
    assert_eq!(before, ("a".repeat(20).into(), vec![1].into()));
}
