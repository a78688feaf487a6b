//! The table of built-ins. The analysis, both back ends, the linter and the reference's test all read it.

use super::{Kind, Returns, Spec};

/// Hands the table to another macro, so that the interpreter builds its dispatch from the same lines.
macro_rules! with_builtins {
    ($consumer:ident) => {
        $consumer! {
            Abs: Filter "abs" (value) -> Number = numbers::abs;
            Batch: Filter "batch" (value, size, fill = "null", preserve_keys = "true") -> Value = lists::batch;
            Capitalize: Filter "capitalize" (value) -> Text = case::capitalize;
            Column: Filter "column" (value, name, index = "null") -> Value = lists::column;
            ConvertEncoding: Filter "convert_encoding" (value, to, from) -> Text = encoding::convert_encoding, feature "encodings";
            Date: Filter "date" (value, format = "null", timezone = "null") -> Text = dates::format;
            DateModify: Filter "date_modify" (value, modifier) -> Value = dates::modify;
            Default: Filter "default" (value, default = "''") -> Special;
            Escape: Filter "escape" (value, strategy = "'html'", charset = "null") -> Special;
            Filter: Filter "filter" (value, arrow) -> Special;
            Find: Filter "find" (value, arrow) -> Special;
            First: Filter "first" (value) -> Value = lists::first;
            Format: Filter "format" (value) [values] -> Text = sprintf::format;
            Invoke: Filter "invoke" (arrow) [arguments] -> Special;
            Join: Filter "join" (value, glue = "''", and = "null") -> Text = lists::join;
            JsonEncode: Filter "json_encode" (value, options = "0", depth = "512") -> Value = json::json_encode;
            Keys: Filter "keys" (value) -> Value = lists::keys;
            Last: Filter "last" (value) -> Value = lists::last;
            Length: Filter "length" (value) -> Int = lists::length;
            Lower: Filter "lower" (value) -> Text = case::lower;
            Map: Filter "map" (value, arrow) -> Special;
            Merge: Filter "merge" (value) [arrays] -> Value = lists::merge;
            Nl2br: Filter "nl2br" (value) -> Text = markup::nl2br, safe ["html"], pre_escape "html";
            NumberFormat: Filter "number_format" (value, decimal = "null", decimal_point = "null", thousand_sep = "null") -> Text = numbers::number_format;
            Raw: Filter "raw" (value) -> Special, safe ["all"];
            Reduce: Filter "reduce" (value, arrow, initial = "null") -> Special;
            Replace: Filter "replace" (value, from) -> Text = text::replace;
            Reverse: Filter "reverse" (value, preserve_keys = "false") -> Value = lists::reverse;
            Round: Filter "round" (value, precision = "0", method = "'common'") -> Number = numbers::round;
            Shuffle: Filter "shuffle" (value) -> Value = random::shuffle;
            Slice: Filter "slice" (value, start, length = "null", preserve_keys = "false") -> Value = lists::slice;
            Sort: Filter "sort" (value, arrow = "null") -> Special;
            Spaceless: Filter "spaceless" (value) -> Text = markup::spaceless, safe ["html"], pre_escape "html";
            Split: Filter "split" (value, delimiter, limit = "null") -> Value = text::split;
            Striptags: Filter "striptags" (value, allowable_tags = "null") -> Text = markup::striptags;
            Title: Filter "title" (value) -> Text = case::title;
            Trans: Filter "trans" (value) -> Text = translations::trans, feature "i18n";
            Trim: Filter "trim" (value, character_mask = "null", side = "'both'") -> Value = text::trim;
            Upper: Filter "upper" (value) -> Text = case::upper;
            UrlEncode: Filter "url_encode" (value) -> Text = url::url_encode;

            Attribute: Function "attribute" (variable, attribute, arguments = "null") -> Special;
            Block: Function "block" (name, template = "null") -> Special, safe ["all"];
            Constant: Function "constant" (constant, object = "null") -> Special;
            Cycle: Function "cycle" (values, position) -> Value = lists::cycle;
            ToDate: Function "date" (date = "null", timezone = "null") -> Value = dates::date;
            Dump: Function "dump" () [values] -> Text = dump::dump;
            Enum: Function "enum" (name) -> Special;
            EnumCases: Function "enum_cases" (enum) -> Special;
            Include: Function "include" (template, variables = "null", with_context = "true", ignore_missing = "false", sandboxed = "false") -> Special, safe ["all"];
            IncludeOnly: Function "include_only" (template, variables = "null", ignore_missing = "false") -> Special, safe ["all"];
            Max: Function "max" (value) [values] -> Value = lists::max;
            Min: Function "min" (value) [values] -> Value = lists::min;
            Parent: Function "parent" () -> Special, safe ["all"];
            Random: Function "random" (values = "null", max = "null") -> Value = random::random;
            Range: Function "range" (low, high, step = "1") -> Value = range::range;
            RenderSandboxed: Function "render_sandboxed" (name, context, output_strategy) -> Special;
            Source: Function "source" (name, ignore_missing = "false") -> Special, safe ["all"];
            TemplateFromString: Function "template_from_string" (template, name = "null") -> Special, feature "interpreter";

            IsConstant: Test "constant" (value, constant, object = "null") -> Special;
            IsDefined: Test "defined" (value) -> Special;
            IsDivisibleBy: Test "divisible by" (value, divisor) -> Bool = predicates::divisible_by;
            IsEmpty: Test "empty" (value) -> Bool = predicates::empty;
            IsEven: Test "even" (value) -> Bool = predicates::even;
            IsIterable: Test "iterable" (value) -> Bool = predicates::iterable;
            IsMapping: Test "mapping" (value) -> Bool = predicates::mapping;
            IsNull: Test "null" (value) -> Bool = predicates::null;
            IsOdd: Test "odd" (value) -> Bool = predicates::odd;
            IsSameAs: Test "same as" (value, other) -> Bool = compare::identical;
            IsSequence: Test "sequence" (value) -> Bool = predicates::sequence;
            IsTrue: Test "true" (value) -> Bool = predicates::truthy;

            Add: Operator "+" (left, right) -> Number = arithmetic::add;
            Subtract: Operator "-" (left, right) -> Number = arithmetic::subtract;
            Multiply: Operator "*" (left, right) -> Number = arithmetic::multiply;
            Divide: Operator "/" (left, right) -> Number = arithmetic::divide;
            FloorDivide: Operator "//" (left, right) -> Int = arithmetic::floor_divide;
            Remainder: Operator "%" (left, right) -> Int = arithmetic::remainder;
            Power: Operator "**" (left, right) -> Number = arithmetic::power;
            Negate: Operator "-" (value) -> Number = arithmetic::negate;
            Plus: Operator "+" (value) -> Number = arithmetic::plus;
            BitAnd: Operator "b-and" (left, right) -> Value = arithmetic::bit_and;
            BitOr: Operator "b-or" (left, right) -> Value = arithmetic::bit_or;
            BitXor: Operator "b-xor" (left, right) -> Value = arithmetic::bit_xor;
            Equal: Operator "==" (left, right) -> Bool = compare::equal;
            NotEqual: Operator "!=" (left, right) -> Bool = compare::not_equal;
            Less: Operator "<" (left, right) -> Bool = compare::less;
            LessOrEqual: Operator "<=" (left, right) -> Bool = compare::less_or_equal;
            Greater: Operator ">" (left, right) -> Bool = compare::greater;
            GreaterOrEqual: Operator ">=" (left, right) -> Bool = compare::greater_or_equal;
            Spaceship: Operator "<=>" (left, right) -> Int = compare::spaceship;
            Xor: Operator "xor" (left, right) -> Bool = predicates::xor;
            In: Operator "in" (left, right) -> Bool = predicates::contained;
            StartsWith: Operator "starts with" (left, right) -> Bool = predicates::starts_with;
            EndsWith: Operator "ends with" (left, right) -> Bool = predicates::ends_with;
            Matches: Operator "matches" (left, right) -> Int = patterns::matches, feature "regex";
            HasSome: Operator "has some" (left, arrow) -> Special;
            HasEvery: Operator "has every" (left, arrow) -> Special;

            Translate: Tag "trans" (message, plural, count, context) [placeholders] -> Text = translations::translate, safe ["all"], feature "i18n";

            Unicode: Filter "u" (value) -> Value = string::unicode, feature "string";
            Slug: Filter "slug" (value, separator = "'-'", locale = "null") -> Value = string::slug, feature "string";
            Plural: Filter "plural" (value, locale = "'en'", all = "false") -> Value = string::plural, feature "string";
            Singular: Filter "singular" (value, locale = "'en'", all = "false") -> Value = string::singular, feature "string";

            DataUri: Filter "data_uri" (value, mime = "null", parameters = "null") -> Text = html::data_uri, feature "html";
            HtmlAttrMerge: Filter "html_attr_merge" (value) [mappings] -> Value = html::attr_merge, feature "html";
            HtmlAttrType: Filter "html_attr_type" (value, type = "'sst'") -> Value = html::attr_type, feature "html";
            HtmlAttr: Function "html_attr" () [mappings] -> Text = html::attr, safe ["html"], feature "html";
            HtmlClasses: Function "html_classes" () [classes] -> Text = html::classes, feature "html";
            HtmlCva: Function "html_cva" (base = "null", variants = "null", compound_variants = "null", default_variant = "null") -> Value = html::cva, feature "html";

            MarkdownToHtml: Filter "markdown_to_html" (value, untrusted = "null") -> Text = markdown::to_html, safe ["html"], feature "markdown";
            HtmlToMarkdown: Filter "html_to_markdown" (value, options = "null") -> Text = markdown::from_html, feature "markdown";

            CacheKeep: Tag "cache" (key, ttl = "null", tags = "null", body) -> Text = cache::keep, safe ["all"], feature "cache";
            CacheFind: Tag "cache" (key) -> Value = cache::find, safe ["all"], feature "cache";

            FormatCurrency: Filter "format_currency" (value, currency, attrs = "null", locale = "null") -> Text = intl::currency, feature "intl";
            FormatNumber: Filter "format_number" (value, attrs = "null", style = "'decimal'", type = "'default'", locale = "null") -> Text = intl::number, feature "intl";
            FormatCurrencyNumber: Filter "format_currency_number" (value, attrs = "null", type = "'default'", locale = "null") -> Text = intl::currency_number, feature "intl";
            FormatDecimalNumber: Filter "format_decimal_number" (value, attrs = "null", type = "'default'", locale = "null") -> Text = intl::decimal_number, feature "intl";
            FormatDurationNumber: Filter "format_duration_number" (value, attrs = "null", type = "'default'", locale = "null") -> Text = intl::duration_number, feature "intl";
            FormatOrdinalNumber: Filter "format_ordinal_number" (value, attrs = "null", type = "'default'", locale = "null") -> Text = intl::ordinal_number, feature "intl";
            FormatPercentNumber: Filter "format_percent_number" (value, attrs = "null", type = "'default'", locale = "null") -> Text = intl::percent_number, feature "intl";
            FormatScientificNumber: Filter "format_scientific_number" (value, attrs = "null", type = "'default'", locale = "null") -> Text = intl::scientific_number, feature "intl";
            FormatSpelloutNumber: Filter "format_spellout_number" (value, attrs = "null", type = "'default'", locale = "null") -> Text = intl::spellout_number, feature "intl";
            FormatDatetime: Filter "format_datetime" (value, date_format = "null", time_format = "null", pattern = "''", timezone = "null", calendar = "null", locale = "null") -> Text = intl::datetime, feature "intl";
            FormatDate: Filter "format_date" (value, date_format = "null", pattern = "''", timezone = "null", calendar = "null", locale = "null") -> Text = intl::date, feature "intl";
            FormatTime: Filter "format_time" (value, time_format = "null", pattern = "''", timezone = "null", calendar = "null", locale = "null") -> Text = intl::time, feature "intl";
            FormatList: Filter "format_list" (value, type = "'and'", width = "'wide'", locale = "null") -> Text = intl::list, feature "intl";
            CountryName: Filter "country_name" (value, locale = "null") -> Text = intl::country_name, feature "intl";
            CurrencyName: Filter "currency_name" (value, locale = "null") -> Text = intl::currency_name, feature "intl";
            CurrencySymbol: Filter "currency_symbol" (value, locale = "null") -> Text = intl::currency_symbol, feature "intl";
            LanguageName: Filter "language_name" (value, locale = "null") -> Text = intl::language_name, feature "intl";
            LocaleName: Filter "locale_name" (value, locale = "null") -> Text = intl::locale_name, feature "intl";
            TimezoneName: Filter "timezone_name" (value, locale = "null") -> Text = intl::timezone_name, feature "intl";
            CountryNames: Function "country_names" (locale = "null") -> Value = intl::country_names, feature "intl";
            CurrencyNames: Function "currency_names" (locale = "null") -> Value = intl::currency_names, feature "intl";
            LanguageNames: Function "language_names" (locale = "null") -> Value = intl::language_names, feature "intl";
            LocaleNames: Function "locale_names" (locale = "null") -> Value = intl::locale_names, feature "intl";
            ScriptNames: Function "script_names" (locale = "null") -> Value = intl::script_names, feature "intl";
            TimezoneNames: Function "timezone_names" (locale = "null") -> Value = intl::timezone_names, feature "intl";
            CountryTimezones: Function "country_timezones" (country) -> Value = intl::country_timezones, feature "intl";
        }
    };
}
#[cfg(feature = "interpret")]
#[allow(unused_imports)]
pub(crate) use with_builtins;

macro_rules! optional {
    () => {
        None
    };
    ($value:expr) => {
        Some($value)
    };
}

macro_rules! declare {
    ($(
        $id:ident: $kind:ident $name:literal ($($parameter:ident $(= $default:literal)?),*) $([$rest:ident])?
        -> $returns:ident $(= $module:ident::$function:ident)?
        $(, safe [$($safe:literal),*])? $(, pre_escape $pre_escape:literal)? $(, feature $feature:literal)?;
    )*) => {
        /// A built-in filter, function, test or operator.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $(#[doc = concat!("`", $name, "`.")] $id,)*
        }

        static SPECS: &[Spec] = &[$(Spec {
            kind: Kind::$kind,
            name: $name,
            parameters: &[$((stringify!($parameter), optional!($($default)?))),*],
            variadic: !stringify!($($rest)?).is_empty(),
            returns: Returns::$returns,
            implementation: optional!($((stringify!($module), stringify!($function)))?),
            safe: &[$($($safe),*)?],
            pre_escape: optional!($($pre_escape)?),
            feature: optional!($($feature)?),
        }),*];

        impl Builtin {
            /// Every built-in.
            pub const ALL: &[Self] = &[$(Self::$id),*];
        }
    };
}

with_builtins!(declare);

impl Builtin {
    /// Its declaration.
    pub fn spec(self) -> &'static Spec {
        &SPECS[self as usize]
    }

    /// The first that is declared with this kind and name.
    pub(crate) fn named(kind: Kind, name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|builtin| builtin.spec().kind == kind && builtin.spec().name == name)
    }
}
