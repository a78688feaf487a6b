//! The names of countries, languages, scripts, locales and currencies.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use icu_collator::Collator;
use icu_experimental::displaynames::provider::{
    LocaleNamesLanguageV0, LocaleNamesLocaleV0, LocaleNamesRegionV0, LocaleNamesScriptV0,
};
use icu_experimental::provider::Baked;
use icu_locale::subtags::{Language, Region, Script};
use icu_locale::{LanguageIdentifier, LocaleExpander};

use super::{Currency, Locale};

/// A code and its name.
pub type Entry = (String, String);

/// The regions of CLDR that ISO 3166 does not list as countries.
const NOT_COUNTRIES: [&str; 15] =
    ["AC", "CP", "CQ", "DG", "EA", "EU", "EZ", "IC", "QO", "TA", "UN", "XA", "XB", "XK", "ZZ"];
const NOT_LANGUAGES: [&str; 4] = ["mis", "mul", "und", "zxx"];
/// ICU4X leaves out a name that is the same as its code.
const SELF_NAMED_SCRIPTS: [&str; 11] =
    ["Ahom", "Cham", "Jamo", "Kawi", "Loma", "Modi", "Moon", "Newa", "Seal", "Thai", "Toto"];
/// Metals, units of account and codes for testing.
const NOT_MONEY: [&str; 13] =
    ["XAG", "XAU", "XBA", "XBB", "XBC", "XBD", "XDR", "XPD", "XPT", "XSU", "XTS", "XUA", "XXX"];

/// The regions and scripts that a language has a locale for, besides where it is spoken most and the countries whose
/// main language it is. ICU4X has no list of its locales.
const FURTHER_LOCALES: &str = "
    af:NA ar:001,DJ,ER,IL,SO,SS,TD az:Cyrl,Latn bn:IN bs:Cyrl,Latn ca:FR,IT da:GL de:BE,IT,LU es:419,BR,BZ,PH,US
    en:001,150,AT,BE,BI,CH,CM,CY,DE,DK,ER,FI,HK,ID,IL,IN,KE,LS,MG,MO,MT,MU,MV,MY,NA,NL,PG,PH,PK,PW,RW,SC,SD,SE,SI,SL,SS
    en:SX,TK,TO,TV,TZ,UG,VU,WS,ZM,ZW fr:BE,BI,CA,CD,CH,DJ,DZ,GQ,HT,KM,MA,MG,ML,MR,MU,NE,RW,SC,SN,SY,TD,TN,VU ga:GB
    hi:Latn hr:BA it:CH ko:CN ms:ID,SG ne:IN nl:BQ,CW,SX pt:CH,GQ,LU,MO ru:BY,KG,KZ,MD,UA sq:MK sv:FI ta:LK,MY,SG
    sr:BA,Cyrl,Cyrl_BA,Cyrl_ME,Cyrl_RS,Latn,Latn_BA,Latn_ME,Latn_RS tr:CY ur:IN uz:Arab,Cyrl,Latn
    zh:Hans,Hans_CN,Hans_HK,Hans_MO,Hans_SG,Hant,Hant_HK,Hant_MO,Hant_TW,SG";

/// The name of a country, by its code in capitals.
pub fn country(code: &str, locale: &Locale) -> Option<String> {
    region(code.parse().ok().filter(|_| is_country(code))?, locale)
}

fn is_country(code: &str) -> bool {
    code.bytes().all(|letter| letter.is_ascii_uppercase()) && !NOT_COUNTRIES.contains(&code)
}

/// What `find` gives in `locale`, or else in English.
fn or_english(locale: &Locale, find: impl Fn(&Locale) -> Option<String>) -> Option<String> {
    find(locale).or_else(|| find(&Locale::default()))
}

/// Looks up a subtag in one of the tables of names.
macro_rules! look_up {
    ($marker:ty, $subtag:expr, $locale:expr) => {
        or_english($locale, |locale| {
            Some(
                locale.load::<$marker>(&Baked, "")?.get().names.get(&$subtag.to_tinystr().to_unvalidated())?.to_owned(),
            )
        })
    };
}

/// The codes in one of those tables. English has the most.
macro_rules! codes {
    ($marker:ty) => {
        Locale::default().load::<$marker>(&Baked, "").map_or_else(Vec::new, |table| {
            let codes = table.get().names.iter_keys().filter_map(|code| code.try_into_tinystr().ok());
            codes.map(|code| code.to_string()).collect()
        })
    };
}

fn region(region: Region, locale: &Locale) -> Option<String> {
    look_up!(LocaleNamesRegionV0, region, locale)
}

fn script(script: Script, locale: &Locale) -> Option<String> {
    let own_code = || SELF_NAMED_SCRIPTS.contains(&script.as_str()).then(|| script.to_string());
    look_up!(LocaleNamesScriptV0, script, locale).or_else(own_code).filter(|_| script.as_str() != "Zzzz")
}

fn plain_language(language: Language, locale: &Locale) -> Option<String> {
    look_up!(LocaleNamesLanguageV0, language, locale).filter(|_| !NOT_LANGUAGES.contains(&language.as_str()))
}

/// The identifier that `code` is, if it is in the usual case.
fn identifier(code: &str) -> Option<LanguageIdentifier> {
    let tag = code.replace('_', "-");
    tag.parse().ok().filter(|id: &LanguageIdentifier| id.strict_cmp(tag.as_bytes()).is_eq())
}

/// The name of a language, or of a dialect such as `fr_CA` that has a name of its own.
pub fn language(code: &str, locale: &Locale) -> Option<String> {
    let id = identifier(code)?;
    let dialects = locale.load::<LocaleNamesLocaleV0>(&Baked, "");
    let dialect = |tag: String| Some(dialects.as_ref()?.get().names.get(tag.as_str().into())?.to_owned());
    let with_script = || dialect(format!("{}-{}", id.language, id.script?));
    dialect(id.to_string()).or_else(with_script).or_else(|| plain_language(id.language, locale))
}

/// The name of a locale: its language, with its script and region in brackets.
pub fn locale(code: &str, locale: &Locale) -> Option<String> {
    let id = identifier(code).filter(|id| id.variants.is_empty())?;
    let qualifiers = [id.script.map(|code| script(code, locale)), id.region.map(|code| region(code, locale))];
    let qualifiers: Vec<String> = qualifiers.into_iter().flatten().collect::<Option<_>>()?;
    let squared = |name: &String| name.replace('(', "[").replace(')', "]");
    let qualifiers: Vec<String> = qualifiers.iter().map(squared).collect();
    Some(qualified(&squared(&plain_language(id.language, locale)?), &qualifiers, locale, &["yue", "zh"]))
}

/// `name` with `qualifiers` in brackets, which are full-width in the languages `wide`.
pub(super) fn qualified(name: &str, qualifiers: &[String], locale: &Locale, wide: &[&str]) -> String {
    match locale.language() {
        _ if qualifiers.is_empty() => name.to_owned(),
        language if wide.contains(&language) => format!("{name}（{}）", qualifiers.join("，")),
        "ko" => format!("{name}({})", qualifiers.join(", ")),
        "ja" => format!("{name} ({})", qualifiers.join("、")),
        _ => format!("{name} ({})", qualifiers.join(", ")),
    }
}

/// The name of a currency, by its code in capitals.
pub fn currency(code: &str, locale: &Locale) -> Option<String> {
    let currency = Currency::new(code).filter(|currency| currency.code() == code && !NOT_MONEY.contains(&code))?;
    or_english(locale, |locale| currency.name(locale))
}

/// The symbol of a currency, by its code in capitals.
pub fn currency_symbol(code: &str, locale: &Locale) -> Option<String> {
    currency(code, locale).and(Currency::new(code)).map(|currency| currency.symbol(locale))
}

/// Each country, in the order of their names.
pub fn countries(locale: &Locale) -> Vec<Entry> {
    listed(&codes!(LocaleNamesRegionV0), country, locale)
}

/// Each language, in the order of their names.
pub fn languages(locale: &Locale) -> Vec<Entry> {
    listed(&codes!(LocaleNamesLanguageV0), language, locale)
}

/// Each script, in the order of their names.
pub fn scripts(locale: &Locale) -> Vec<Entry> {
    let mut codes: Vec<String> = codes!(LocaleNamesScriptV0);
    codes.extend(SELF_NAMED_SCRIPTS.map(str::to_owned));
    listed(&codes, |code, locale| script(code.parse().ok()?, locale), locale)
}

/// Each currency, past ones too, in the order of their names.
pub fn currencies(locale: &Locale) -> Vec<Entry> {
    static CODES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let english = Locale(icu_locale::locale!("en"));
        let named = Currency::possible().filter(|currency| currency.name(&english).is_some());
        named.map(|currency| currency.code().to_owned()).collect()
    });
    listed(&CODES, currency, locale)
}

/// Each locale, in the order of their names.
pub fn locales(locale: &Locale) -> Vec<Entry> {
    static CODES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let languages: Vec<String> = codes!(LocaleNamesLanguageV0);
        let countries = codes!(LocaleNamesRegionV0).into_iter().filter(|code| is_country(code));
        let likely = languages.iter().cloned().chain(countries.map(|code| format!("und-{code}"))).filter_map(|tag| {
            let mut id = tag.parse().ok()?;
            LocaleExpander::new_extended().maximize(&mut id);
            Some(format!("{}_{}", id.language, id.region?))
        });
        let rows = FURTHER_LOCALES.split_whitespace().filter_map(|row| row.split_once(':'));
        let further = rows.flat_map(|(language, rests)| rests.split(',').map(move |rest| format!("{language}_{rest}")));
        let all: BTreeSet<String> = likely.chain(further).chain(languages.iter().cloned()).collect();
        all.into_iter().filter(|code| Locale::find(code).is_some()).collect()
    });
    listed(&CODES, self::locale, locale)
}

fn listed(codes: &[String], name: fn(&str, &Locale) -> Option<String>, locale: &Locale) -> Vec<Entry> {
    sorted(codes.iter().filter_map(|code| Some((code.clone(), name(code, locale)?))), locale)
}

pub(super) fn sorted(entries: impl Iterator<Item = Entry>, locale: &Locale) -> Vec<Entry> {
    let mut entries: Vec<Entry> = entries.collect();
    if let Ok(collator) = Collator::try_new((&locale.0).into(), Default::default()) {
        entries.sort_by(|(_, a), (_, b)| collator.compare(a, b));
    }
    entries
}
