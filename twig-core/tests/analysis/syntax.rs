use twig_core::syntax::Dialect;

use crate::{check, check_expressions, unescaped};

#[test]
fn operators_bind_as_in_twig() {
    let cases = [
        ("a or b xor c and d", "(a or Xor(b, (c and d)))"),
        ("a b-or b b-xor c b-and d == e", "BitOr(a, BitXor(b, BitAnd(c, Equal(d, e))))"),
        ("a + b ~ c * d", "Add(a, (b ~ Multiply(c, d)))"),
        ("a - b - c", "Subtract(Subtract(a, b), c)"),
        ("a ** b ** c", "Power(a, Power(b, c))"),
        ("-a ** b", "Negate(Power(a, b))"),
        ("(-a) ** b", "Power(Negate(a), b)"),
        ("-1|abs", "Negate(Abs(1))"),
        ("not a * b == c", "Equal(not(Multiply(a, b)), c)"),
        ("not a is odd", "not(IsOdd(a))"),
        ("a + b is not even", "Add(a, not(IsEven(b)))"),
        ("a ~ b ?? c ~ d", "(a ~ (b if not Null else c) ~ d)"),
        ("a in 1 .. n + 1", "In(a, Range(1, Add(n, 1), 1))"),
        ("a not  in b", "not(In(a, b))"),
        ("a !== b", "not(IsSameAs(a, b))"),
        ("a ? b : c ? d", "(a ? b : (c ? d : ''))"),
        ("a ? : b", "(a if not False else b)"),
        ("a is divisible by 2 and b is same as -1", "(IsDivisibleBy(a, 2) and IsSameAs(b, -1))"),
        ("a has some (v, k) => v > k", "HasSome(a, (v,k => Greater(v, k)))"),
        ("a < b < c", "Less(Less(a, b), c)"),
    ];
    check_expressions(&unescaped(), &cases);
}

#[test]
fn words_are_operators_only_where_one_can_stand() {
    let cases = [
        ("in in matches", "In(in, matches)"),
        ("a.not.b-or", "Subtract(a.'not'.'b', or)"),
        ("{and: is}", "['and': is]"),
    ];
    check_expressions(&unescaped(), &cases);
}

#[test]
fn literals() {
    let cases = [
        (
            "[1_000, 1.5e3, 2E-1, 9223372036854775808, -7, NONE, TRUE]",
            "[1000, 1500.0, 0.2, 9.223372036854776e18, -7, null, true]",
        ),
        (r"'a\n\x41\101\'\\\d\xc3\xa9'", "'a\nAA'\\dé'"),
        (r##""a #{b ~ "#{c}!"} \#{d}""##, "('a ' ~ b ~ c ~ '!' ~ ' #{d}')"),
        ("'#{a} }}'", "'#{a} }}'"),
        ("{a, 'b': {c: 1}, 2: 3, (d): 4, ...e,}", "['a': a, 'b': ['c': 1], 2: 3, d: 4, ...e]"),
        ("['a': 1, 2]", "['a': 1, 2]"),
        ("[1, # one }}\n 2]", "[1, 2]"),
        ("[_self, _charset, _context]", "['page.twig', 'UTF-8', _context]"),
    ];
    check_expressions(&unescaped(), &cases);
}

#[test]
fn accesses() {
    let cases = [
        ("a.0.1.(b)[c].d(1, e: 2)", "a.0.1.b[c].'d'(1, 'e': 2)"),
        ("a.b?.c[0].d", "a.'b'?.'c'?[0]?.'d'"),
        ("(a?.b).c", "a?.'b'.'c'"),
        ("a[:2] ~ a[1:]", "(Slice(a, 0, 2, false) ~ Slice(a, 1, null, false))"),
    ];
    check_expressions(&unescaped(), &cases);
}

#[test]
fn whitespace_control() {
    let cases = [
        ("a \n {{- 1 -}} \n b", "a<1>b"),
        ("a \n {{~ 1 ~}} \n b", "a \n<1>\n b"),
        ("{{ 1 }}\na{% flush %}\n\nb{# c #}\nd", "<1>\naflush;\nbd"),
        ("a {#- b -#} c {#-#} d", "ac d"),
        ("a\r\nb\rc{% flush %}\r\n", "a\nb\ncflush;"),
        ("{% verbatim %}\n{{ a }}{% endraw %} {%- endverbatim %}\nb", "\n{{ a }}{% endraw %}\nb"),
        ("{% raw -%} {% if {% endraw %}{%verbatim%}{%endverbatim%}", "{% if "),
    ];
    check(&unescaped(), &cases);
    let mut options = unescaped();
    options.syntax.trim_blocks = false;
    check(&options, &[("{% flush %}\na{# b #}\n", "flush;\na\n")]);
}

#[test]
fn other_delimiters() {
    let pair = |open: &str, close: &str| (open.to_owned(), close.to_owned());
    let mut options = unescaped();
    let marks = &mut options.syntax.delimiters;
    (marks.block, marks.variable, marks.comment) = (pair("{", "}"), pair("{$", "}"), pair("{*", "*}"));
    check(&options, &[("{if a}{$ {b: 1} }{* c *}{endif}{raw}{$d}{endraw}", "if a {<['b': 1]>} else {}{$d}")]);
    let marks = &mut options.syntax.delimiters;
    (marks.block, marks.variable, marks.interpolation) = (pair("<%", "%>"), pair("«", "»"), pair("${", "}"));
    check(&options, &[("é{{ a }}«\"${b}c\"» <%- do 1 % 2 %>«d»", "é{{ a }}<(b ~ 'c')>do Remainder(1, 2);<d>")]);
}

#[test]
fn tags() {
    let cases = [
        ("{% if a %}1{% elseif b %}2{% else %}3{% endif %}", "if a {1} if b {2} else {3}"),
        ("{% for k, v in a %}1{% else %}2{% endfor %}", "for k,v in a {1} else {2}"),
        ("{% set a, b = b, a %}{% set c %}d{% endset %}", "a := b, b := a;c := capture{d};"),
        ("{% with a only %}b{% endwith %}", "with a true {b}"),
        ("{% apply lower|upper %}a{% endapply %}", "<Upper(Lower(capture{a}))>"),
        ("{% include a ignore missing with b only %}", "<include(a, b, false, true, false)>"),
        ("{% sandbox %} {% embed a %}{% endembed %}{% endsandbox %}", " <include(embed a, true, false, true)>"),
        ("{% deprecated 'a' package='b' version=1 %}{% types {a?: 'int'} %}{% types b: 'x', %}", "deprecated 'a';"),
        ("{% guard test same as %}a{% else %}{{ b() }}{% endguard %}", "a"),
        ("{% guard filter b %}{{\u{a0}a|b }}{% else %}c{% endguard %}", "c"),
    ];
    check(&unescaped(), &cases);
}

#[test]
fn older_spellings() {
    let cases = [
        ("{% for v in a|items if v without loop %}{% endfor %}", "for v in a if v {} else {}"),
        ("{% set a as 1 %}{% display b %}", "a := 1;<block('b')>"),
        ("{% filter upper %}a{% endfilter %}", "<Upper(capture{a})>"),
        ("{% spaceless %}a{% endspaceless %}", "<Spaceless(html(capture{a}))>"),
        (
            "{% autoescape on js %}{{ a }}{% autoescape off %}{{ a }}{% endautoescape %}{% endautoescape %}",
            "<js(a)><a>",
        ),
        ("{% include a sandboxed %}", "<include(a, true, false, true)>"),
        ("{{ a|safe|urlencode|in(0|range(9)|cycle(1)) }}", "<In(UrlEncode(a), Cycle(Range(0, 9, 1), 1))>"),
        ("{{ a is sameas(b) or a is divisibleby(2) }}", "<(IsSameAs(a, b) or IsDivisibleBy(a, 2))>"),
    ];
    check(&unescaped(), &cases);
}

#[test]
fn the_old_dialect() {
    let mut options = unescaped();
    options.syntax.dialect = Dialect::V09;
    let cases = [
        ("a < b <= c != d", "((Less(a, b) and LessOrEqual(b, c)) and NotEqual(c, d))"),
        ("(a < b) == c", "Equal(Less(a, b), c)"),
        ("not a in b", "not(In(a, b))"),
        ("not a == b", "Equal(not(a), b)"),
        ("self.a() ~ self.b", "(self::a() ~ self.'b')"),
    ];
    check_expressions(&options, &cases);
}
