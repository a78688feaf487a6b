//! The singular and plural of nouns, by their endings. The forms are those that Symfony gives, its slips included, so
//! that a page keeps its text.

use crate::{Refusal, Result};

/// The form of a noun that is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    /// One.
    Singular,
    /// Several.
    Plural,
}

/// The possible forms of `noun` in `language`, the likeliest first. There is at least one.
pub fn inflect(noun: &str, language: &str, number: Number) -> Result<Vec<String>> {
    let (invariable, rules) = match (language, number) {
        ("en", Number::Singular) => (ENGLISH_INVARIABLE, ENGLISH_SINGULAR),
        ("en", Number::Plural) => (ENGLISH_INVARIABLE, ENGLISH_PLURAL),
        ("fr", Number::Singular) => (FRENCH_INVARIABLE, FRENCH_SINGULAR),
        ("fr", Number::Plural) => (FRENCH_INVARIABLE, FRENCH_PLURAL),
        ("es", Number::Singular) => (SPANISH_INVARIABLE, SPANISH_SINGULAR),
        ("es", Number::Plural) => (SPANISH_INVARIABLE, SPANISH_PLURAL),
        _ => return Err(Refusal("nouns can be inflected only for the locales `en`, `es` and `fr`".to_owned())),
    };
    let lower = noun.to_ascii_lowercase();
    if noun.is_empty() || invariable.split_whitespace().any(|ending| fits(ending, &lower)) {
        return Ok(vec![noun.to_owned()]);
    }
    let rules = rules.split_whitespace().filter_map(|rule| rule.split_once('>'));
    let fitting = rules.filter(|(ending, _)| fits(ending, &lower));
    let Some((ending, forms)) =
        fitting.max_by_key(|(ending, _)| (letters(ending).len(), ending.starts_with('^'), ending.len()))
    else {
        return Ok(vec![noun.to_owned() + if number == Number::Plural { "s" } else { "" }]);
    };
    let replaced = ending.split_once('|').map_or(letters(ending).len(), |(_, replaced)| replaced.len());
    let (stem, old) = noun.split_at(noun.len() - replaced);
    let has_capital = old.starts_with(|c: char| c.is_ascii_uppercase());
    let inflected = |new: &str| {
        let mut form = [stem, new].concat();
        if let Some(initial) = form.get_mut(stem.len()..=stem.len()).filter(|_| has_capital) {
            initial.make_ascii_uppercase();
        }
        form
    };
    Ok(forms.split(',').map(inflected).collect())
}

fn letters(ending: &str) -> String {
    ending.replace(['^', '~', '+', '.', '|'], "")
}

/// Whether `word` has `ending`, whose first sign may say what comes before it: `^` nothing, `~` no vowel, `+` no
/// consonant, and each `.` one letter.
fn fits(ending: &str, word: &str) -> bool {
    let text = ending.trim_start_matches(['^', '~', '+', '.']);
    let (kept, replaced) = text.split_once('|').unwrap_or(("", text));
    let Some(before) = word.strip_suffix(replaced).and_then(|rest| rest.strip_suffix(kept)) else { return false };
    let after_vowel = before.ends_with(['a', 'e', 'i', 'o', 'u']);
    match &ending[..ending.len() - text.len()] {
        "^" => before.is_empty(),
        "~" => !after_vowel,
        "+" => after_vowel || before.is_empty(),
        dots => before.bytes().rev().take_while(u8::is_ascii_alphanumeric).count() >= dots.len(),
    }
}

// A rule is `ending>forms`, and the longest ending that fits wins. What stands before a `|` is kept.

const ENGLISH_INVARIABLE: &str = "^aircraft ^data ^deer ^equipment ^feedback ^fish ^hardware ^health ^history ^info
    ^information ^money ^moose ^series ^sheep ^species ^traffic news";

const ENGLISH_PLURAL: &str = "
    album>albums alias>aliases atlas>atlases ^axis>axes bus>buses ch>ches child>children ^criteria>criterion
    criterion>criteria cus>cuses ~eau>eaus,eaux echo>echoes f>fs,ves fax>faxes,faxxes ff>ffs foot>feet goose>geese
    hero>heroes ^hippocampus>hippocampi +hoax>hoaxes ~ife>ives ~index>indicies,indexes insigne>insignia,insignias
    iris>irises ~louse>lice man>men ~mouse>mice ^nebula>nebulae ^nexus>nexuses ~oose>eese ^ox>oxen ~ox>oxes
    passerby>passersby pectus>pectuses person>persons,people phenomenon>phenomena pus>puses +quiz>quizzes
    quorum>quora,quorums sh>shes sis>ses +ss>sses staff>staves status>status,statuses syllabus>syllabi tooth>teeth
    um>a us>i +x>ces,xes ~y>ies z>zes";

const ENGLISH_SINGULAR: &str = "
    ae>a ^axes>ax,axe,axis bacteria>bacterium ces>ce children>child ~codes>code corpora>corpus criteria>criterion
    curricula>curriculum dges>dge ~drives>drive ~eaux>eau ees>ee ~eese>oose es>,e feet>foot geese>goose genera>genus
    i>us ~ice>ouse ~ices>ex,ix,ice ~ies>y insignia>insigne insignias>insigne issues>issue ives>ive knives>knife les>le
    ~lives>life media>medium memoranda>memorandum men>man moves>move movies>movie +names>name nodes>node
    outages>outage ^oxen>ox passersby>passerby pectuses>pectus people>person phenomena>phenomenon quora>quorum s>
    selfies>selfie series>series services>service ses>s,se,sis +sses>ss status>status statuses>status strata>stratum
    teeth>tooth tives>tive ves>f,ve,ff wives>wife +xes>x zombies>zombie +zzes>z";

const FRENCH_INVARIABLE: &str = "^abcès ^abus ^accès ^albatros ^anchois ^anglais ^autobus ^bois ^brebis ^carquois ^cas
    ^chas ^colis ^concours ^corps ^cours ^cyprès ^décès ^devis ^discours ^dos ^embarras ^engrais ^entrelacs ^excès ^fils
    ^fois ^gâchis ^gars ^glas ^héros ^intrus ^jars ^jus ^kermès ^lacis ^legs ^lilas ^marais ^mars ^matelas ^mépris ^mets
    ^mois ^mors ^obus ^os ^palais ^paradis ^parcours ^pardessus ^pays ^plusieurs ^poids ^pois ^pouls ^printemps
    ^processus ^progrès ^puits ^pus ^rabais ^radis ^recors ^recours ^refus ^relais ^remords ^remous ^repas ^rhinocéros
    ^rictus ^rubis ^sans ^sas ^secours ^sens ^souris ^succès ^talus ^tapis ^tas ^taudis ^temps ^tiers ^univers ^velours
    ^verglas ^vernis ^virus";

const FRENCH_PLURAL: &str = "
    s|> x|> z|> ^cinquante|> ^mille|> ^soixante|>
    au|>x eu|>x ^bleu|>s ^émeu|>s ^landau|>s ^pneu|>s
    al>aux ^bal|>s ^caracal|>s ^carnaval|>s ^chacal|>s ^choral|>s ^corral|>s ^étal|>s ^festival|>s ^récital|>s ^val|>s
    ^aspir|ail>aux ^b|ail>aux ^cor|ail>aux ^ém|ail>aux ^ferm|ail>aux ^soupir|ail>aux ^trav|ail>aux ^vant|ail>aux
    ^vitr|ail>aux
    ^bijou|>x ^caillou|>x ^chou|>x ^genou|>x ^hibou|>x ^joujou|>x ^pou|>x
    ^madame>mesdames ^mademoiselle>mesdemoiselles ^monseigneur>messeigneurs ^monsieur>messieurs";

const FRENCH_SINGULAR: &str = "
    s> au|x> eu|x>
    aspir|aux>ail b|aux>ail cor|aux>ail ém|aux>ail ferm|aux>ail soupir|aux>ail trav|aux>ail vant|aux>ail vitr|aux>ail
    amir|aux>al arsen|aux>al boc|aux>al can|aux>al capit|aux>al capor|aux>al chev|aux>al crist|aux>al génér|aux>al
    hopit|aux>al hôpit|aux>al idé|aux>al journ|aux>al littor|aux>al loc|aux>al m|aux>al mét|aux>al minér|aux>al
    princip|aux>al radic|aux>al termin|aux>al
    bijou|x> caillou|x> chou|x> genou|x> hibou|x> joujou|x> pou|x>
    ^mesdames>madame ^mesdemoiselles>mademoiselle ^messeigneurs>monseigneur ^messieurs>monsieur";

const SPANISH_INVARIABLE: &str = "^análisis ^jueves ^lunes ^martes ^miércoles ^pies piés ^torax ^viernes ^yo";

const SPANISH_PLURAL: &str = "
    ch|>es d|>es j|>es l|>es n|>es r|>es s|>es x|>es y|>es z>ces no|>es sí|>es
    ás>ases és>eses ís>ises ós>oses ús>uses ión>iones";

const SPANISH_SINGULAR: &str = "
    a|s> e|s> i|s> o|s> u|s> á|s> é|s> í|s> ó|s> ú|s>
    ch|s> d|s> j|s> l|s> n|s> r|s> s|s> x|s> y|s>
    ch|es> d|es> j|es> l|es> n|es> r|es> s|es> x|es> y|es> ces>z no|es> sí|es>
    .ases>ás eses>és ises>ís ..oses>ós .uses>ús iones>ión";
