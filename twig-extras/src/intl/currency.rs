//! Currencies: their codes, symbols and digits.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use icu_experimental::dimension::currency::CurrencyType;
use icu_experimental::dimension::provider::currency::displayname::CurrencyDisplaynameV1;
use icu_experimental::dimension::provider::currency::fractions::CurrencyFractionsV1;
use icu_experimental::dimension::provider::currency::symbols::CurrencySymbolsV1;
use icu_experimental::provider::Baked;
use icu_locale::extensions::unicode::key;
use icu_provider::prelude::*;

use super::Locale;

/// A code of three letters, which need not be in ISO 4217.
#[derive(Clone, Copy, Debug)]
pub struct Currency([u8; 3]);

impl Currency {
    /// The code of no currency.
    const NONE: Self = Self(*b"XXX");

    /// Reads a code in either case.
    pub fn new(code: &str) -> Option<Self> {
        let letters = <[u8; 3]>::try_from(code.as_bytes()).ok()?;
        letters.iter().all(u8::is_ascii_alphabetic).then(|| Self(letters.map(|letter| letter.to_ascii_uppercase())))
    }

    /// The currency that `locale` names, or that of its region.
    pub fn of(locale: &Locale) -> Self {
        let named = locale.0.extensions.unicode.keywords.get(&key!("cu")).and_then(|code| Self::new(&code.to_string()));
        let regional = || {
            let region = locale.0.id.region?;
            let shared = || {
                let mut rows = SHARED.split_whitespace().filter_map(|row| row.split_once(':'));
                Some(rows.find(|(_, regions)| regions.split(',').any(|other| other == region.as_str()))?.0)
            };
            Self::new(NATIONAL.split_whitespace().find(|code| code.starts_with(region.as_str())).or_else(shared)?)
        };
        named.or_else(regional).unwrap_or(Self::NONE)
    }

    /// Every code that could be one.
    pub(super) fn possible() -> impl Iterator<Item = Self> {
        let letters = || b'A'..=b'Z';
        letters().flat_map(move |a| letters().flat_map(move |b| letters().map(move |c| Self([a, b, c]))))
    }

    /// Its code, in capitals.
    pub fn code(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or_default()
    }

    /// Its symbol, or its code where it has none.
    pub fn symbol(self, locale: &Locale) -> String {
        let symbol = locale.load::<CurrencySymbolsV1>(&Baked, self.code()).filter(|_| !self.is_own_symbol(locale));
        symbol.as_ref().map_or(self.code(), |symbol| symbol.get().as_str()).to_owned()
    }

    fn is_own_symbol(self, locale: &Locale) -> bool {
        static LINES: LazyLock<BTreeMap<&str, &str>> = LazyLock::new(|| {
            include_str!("code_symbols.txt").lines().filter_map(|line| line.split_once(' ')).collect()
        });
        let tag = locale.0.id.to_string();
        let mut tags = std::iter::successors(Some(&*tag), |tag| Some(tag.rsplit_once('-')?.0));
        let entry = tags.find_map(|tag| LINES.get(tag)?.split(' ').find(|entry| entry.ends_with(self.code())));
        entry == Some(self.code())
    }

    pub(super) fn name(self, locale: &Locale) -> Option<String> {
        Some(locale.load::<CurrencyDisplaynameV1>(&Baked, self.code())?.get().to_string())
    }

    /// How many digits its amounts have after the point.
    pub(super) fn digits(self) -> u8 {
        let all = DataProvider::<CurrencyFractionsV1>::load(&Baked, DataRequest::default()).ok();
        let known = all.zip(CurrencyType::try_from_str(self.code()).ok());
        known.map_or(2, |(all, currency)| all.payload.get().resolve(currency).digits)
    }
}

/// The currencies whose code starts with that of their region. ICU4X does not say which region uses which.
const NATIONAL: &str = "
    AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLP CNY
    COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS
    INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LYD MAD MDL MGA MKD MMK MNT MOP
    MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD
    SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND
    VUV WST YER ZAR ZMW ZWG";

/// The currencies of the other regions.
const SHARED: &str = "
    AUD:CC,CX,HM,KI,NF,NR,TV CHF:LI DKK:FO,GL
    EUR:AD,AT,AX,BE,BG,BL,CY,DE,EE,ES,FI,FR,GF,GP,GR,HR,IE,IT,LT,LU,LV,MC,ME,MF,MQ,MT,NL,PM,PT,RE,SI,SK,SM,TF,VA,XK,YT
    GBP:GG,GS,IM,JE ILS:PS MAD:EH NOK:BV,SJ NZD:CK,NU,PN,TK USD:AS,BQ,EC,FM,GU,IO,MH,MP,PR,PW,SV,TC,TL,UM,VG,VI
    XAF:CF,CG,CM,GA,GQ,TD XCD:AG,AI,DM,GD,KN,LC,MS,VC XCG:CW,SX XOF:BF,BJ,CI,GW,ML,NE,SN,TG XPF:NC,PF,WF ZAR:LS";
