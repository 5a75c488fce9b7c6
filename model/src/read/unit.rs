//! The unit that a header states, such as `kg/day`.
//!
//! A unit is converted only if all of it is on a closed list: a mass, thousands or millions, and a period. A header
//! with the sign of any other unit, such as a mass *per* an unknown word, is not guessed at.

use crate::names::fold;

/// The kind of number that a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Measure {
    /// Tonnes a year.
    Tonnes,
    /// Tonnes in all.
    Stock,
    /// Kilograms of CO2 a tonne.
    Carbon,
    Minutes,
    /// Money a year.
    Money,
    /// Money a tonne.
    Fee,
    People,
    Km,
    /// A name, a yes or no, or an angle.
    Other,
}

/// From a file's unit to wasteloc's. As a fraction, it turns 14,600 m into exactly 14.6 km, which matters at a limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale {
    times: f64,
    over: f64,
}

impl Scale {
    pub const ONE: Self = Self::times(1.0);
    pub const THOUSANDTH: Self = Self { times: 1.0, over: 1000.0 };
    pub const SIXTIETH: Self = Self { times: 1.0, over: 60.0 };

    const fn times(times: f64) -> Self {
        Self { times, over: 1.0 }
    }

    fn and(self, other: Self) -> Self {
        Self { times: self.times * other.times, over: self.over * other.over }
    }

    fn inverse(self) -> Self {
        Self { times: self.over, over: self.times }
    }

    pub fn apply(self, amount: f64) -> f64 {
        amount * self.times / self.over
    }
}

/// A part of a unit: how it is shown, what it multiplies by, and the words for it.
type Part = (&'static str, Scale, &'static str);

const TONNE: Part = (
    "t",
    Scale::ONE,
    "t ton tons tonne tonnes tonnen toneladas tonelada tonnellate tones tn tm mg tpa tpy tpd tony tonn tonner \
     tun т тонн 吨 トン",
);
const MASSES: [Part; 5] = [
    TONNE,
    (
        "kg",
        Scale::THOUSANDTH,
        "kg kgs kilo kilos kilograms kilogram kilogramm kilogrammes kilogramos quilos chili кг 千克",
    ),
    ("kt", Scale::times(1e3), "kt ktpa kton ktonnes kilotonnes kilotons gg 千吨 千t 千トン"),
    ("short tons", Scale::times(0.907_184_74), "shortton"),
    ("lb", Scale::times(0.000_453_592_37), "lb lbs pounds"),
];
const LENGTHS: [Part; 3] = [
    ("km", Scale::ONE, "km kms kilometres kilometers kilometer kilometros quilometros chilometri kilo"),
    ("m", Scale::THOUSANDTH, "m metres meters metre meter metros metri mete"),
    ("mi", Scale::times(1.609_344), "mi mile miles millas milhas meilen"),
];
const DURATIONS: [Part; 3] = [
    ("min", Scale::ONE, "min mins minute minutes minu minutos minuti minuten"),
    ("s", Scale::SIXTIETH, "s sec secs second seconds seco segundos secondes secondi sekunden"),
    ("h", Scale::times(60.0), "h hr hrs hour hours horas heures ore stunden"),
];
const MULTIPLES: [Part; 2] = [
    (
        "thousand",
        Scale::times(1e3),
        "k keur 000 1000 thousand thousands ths mil miles milhares milliers migliaia tausend tsd duizend tys ribu тыс",
    ),
    ("million", Scale::times(1e6), "meur million millions millones milhoes milioni millionen mio mln млн"),
];
const PERIODS: [Part; 3] = [
    (
        "a day",
        Scale::times(365.0),
        "day daily tpd dia diario diaria diarios diarias jour journalier journaliere quotidien giorno giornaliero \
         giornaliera giornalieri tag taglich dag dzien doba dobe hari harian gunluk сутки день 日",
    ),
    (
        "a week",
        Scale::times(52.0),
        "week weekly wk semana semanal semanales semaine hebdomadaire settimana settimanale woche wochentlich minggu",
    ),
    (
        "a month",
        Scale::times(12.0),
        "month monthly mo mes mensal mensual mensuales mois mensuel mensuelle mese mensile mensili monat \
            monatlich maand bulan bulanan месяц 月",
    ),
];
const YEAR: &str = "year years yr y a pa annum annual yearly ano anos anual anuales an annee annuel anno annuo \
    annua any jahr jaar ar rok roku godina leto metai aasta vuosi ev tahun yil год 年 年度 calendar financial fiscal";
const PER: &str = "/ per par pro por";

/// What a table's rows are, so that `tonnes per town` is plain tonnes.
const ROWS: &str =
    "site town city council authority district county area municipality municipio comune commune gemeinde";

/// Words that show a rate, a share or a volume wherever they stand,
const FOREIGN: &str = "% percent percentage pct hab habitant habitante habitants habitantes abitante inhabitant inw \
    abitanti einwohner inhabitants resident gallons \
    inwoner capita capite percapita procapite prokopf kopf head person pessoa persona gpc m3 mc cbm yd3 cubic cubicos \
    cubes cubi kubikmeter yards litres liters litros litri liter km2";
/// and those that do after "per".
const HEADS: &str = "ab ew e residents household households hh cap pers p l";

/// Masses and periods that are not converted, or that mean different things in different places.
const UNCLEAR: &str = "mt gr grams gramos ql qli quintali quintales cwt 万吨 万t 万トン hour hourly hora heure \
    quarter quarterly trimestre trimestral quartal semestre fortnight";

/// Words that may follow a column's name and change nothing.
const FILLERS: &str = "per of in the a total generated produced collected amount quantity census estimate estimated \
    metric matrix distance distances road name site deg degrees dd wgs84 de en di x";
const CURRENCIES: &str = "eur euro euros gbp usd chf brl";
/// The words of `CO2e` and the like, however they are parted.
const CARBON: &str = "co2 co2e co2eq kgco2 kgco2e tco2 tco2e co 2 e eq equivalent";
const INHABITANTS: &str = "inhabitants people persons residents hab habitantes habitants abitanti einwohner inwoners";

/// What a header says about its unit.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Stated {
    Nothing,
    /// No unit, but a word in brackets that might be one.
    Doubtful,
    Known(Unit),
    /// A sign of a unit that is not understood.
    Unclear,
    /// Another kind of number, such as a volume or an amount a head.
    Foreign,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Unit {
    pub scale: Scale,
    /// In words: `kg a day`.
    pub name: String,
}

impl Stated {
    pub fn scale(&self) -> Option<Scale> {
        if let Self::Known(unit) = self { Some(unit.scale) } else { None }
    }
}

/// Whether `word` is in a list of words parted by spaces.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

pub(super) fn is_year(word: &str) -> bool {
    word.parse().is_ok_and(|year: u16| (1900..2200).contains(&year))
}

fn part_of<'p>(parts: &'p [Part], word: &str) -> Option<&'p Part> {
    parts.iter().find(|part| is_among(word, part.2))
}

impl Measure {
    /// Whether a word may follow the name of such a column, without making it another column.
    pub fn allows(self, word: &str) -> bool {
        let is_in = |parts: &[Part]| part_of(parts, word).is_some();
        let is_period = || is_in(&PERIODS) || word == "d";
        is_year(word)
            || is_among(word, FILLERS)
            || is_among(word, YEAR)
            || match self {
                Self::Tonnes => is_in(&MASSES) || is_in(&MULTIPLES) || is_period() || word == "short",
                Self::Stock => is_in(&MASSES) || is_in(&MULTIPLES) || word == "short",
                Self::Carbon => is_in(&MASSES) || is_among(word, CARBON) || word == "short",
                Self::Minutes => is_in(&DURATIONS),
                Self::Money => is_among(word, CURRENCIES) || is_in(&MULTIPLES) || is_period() || word == "m",
                Self::Fee => is_among(word, CURRENCIES) || is_in(&MASSES) || word == "short",
                Self::People => is_among(word, INHABITANTS) || is_in(&MULTIPLES),
                Self::Km => is_in(&LENGTHS),
                Self::Other => false,
            }
    }

    /// Our own unit for a column of sites, as words that may follow "read as 5" or "turned into".
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Tonnes => "tonnes a year",
            Self::Stock => "tonnes in all",
            Self::Carbon => "kg of CO2 a tonne",
            Self::Money => "in money a year",
            Self::Fee => "in money a tonne",
            _ => "inhabitants",
        }
    }

    /// The unit that a setting names. Every word must belong to it.
    pub fn named(self, setting: &str) -> Option<Unit> {
        let words = words(setting);
        let belongs =
            |word: &String| !is_among(word, FILLERS) && self.allows(word) || is_among(word, "/ per a shortton");
        let has_base = self != Self::Tonnes || words.iter().any(|word| part_of(&MASSES, word).is_some());
        match self.stated_in(setting) {
            Stated::Known(unit) if has_base && words.iter().all(belongs) => Some(unit),
            _ => None,
        }
    }

    /// The unit that a header states.
    pub fn stated_in(self, header: &str) -> Stated {
        let words = words(header);
        match self {
            Self::Other => Stated::Nothing,
            Self::Km => only(&LENGTHS, &words),
            // Neither the end of "driver's" nor that of "km/h" is a unit.
            Self::Minutes => only(&DURATIONS, &self::words(&fold(header).replace("'s", "").replace("/h", ""))),
            Self::Carbon => carbon(&words),
            Self::Fee => fee(&words),
            _ => self.amount(&words),
        }
    }

    fn amount(self, words: &[String]) -> Stated {
        let (mut masses, mut multiples, mut periods) = (Vec::new(), Vec::new(), Vec::new());
        let (mut is_bracketed, mut is_doubtful, mut is_unclear, mut is_per_year) = (false, false, false, false);
        let is_mass = |word: &str| part_of(&MASSES, word).is_some();
        let is_weight = matches!(self, Self::Tonnes | Self::Stock);
        for (at, word) in words.iter().enumerate() {
            let back = |steps: usize| at.checked_sub(steps).map_or("", |at| &words[at][..]);
            let (follows_per, follows_mass) = (is_among(back(1), PER), is_mass(back(1)));
            let is_divisor =
                follows_per && (is_mass(back(2)) || is_among(back(2), YEAR) || part_of(&PERIODS, back(2)).is_some());
            let is_own = self == Self::People && is_among(word, INHABITANTS);
            // Litres and cubic yards, but not a calendar year.
            let is_volume = back(1) == "(" && word == "l" || word == "cy" && at + 1 == words.len();
            let is_rate = follows_per && is_among(word, HEADS) || follows_mass && is_among(word, "ab ew cap");
            let is_misplaced = is_mass(word) && !is_weight;
            if self == Self::Money && word == "pounds" {
                continue;
            } else if is_among(word, FOREIGN) && !is_own || is_volume || is_rate || is_misplaced {
                return Stated::Foreign;
            }
            let word = match &word[..] {
                "d" if follows_per || follows_mass => "day",
                "m" if self == Self::Money && !follows_per => "million",
                "000" if back(1) == "000" => {
                    multiples.pop();
                    "million"
                }
                word => word,
            };
            let (mass, multiple, period) = (part_of(&MASSES, word), part_of(&MULTIPLES, word), part_of(&PERIODS, word));
            // "100 kg" and "10^3 t" are units of their own.
            let is_counted = mass.is_some() && (is_among(back(1), "10 100 103 106 10000") || back(2) == "10");
            let is_understood = self.allows(word) || is_among(word, PER) || mass.is_some();
            is_unclear |= is_counted
                || is_among(word, UNCLEAR)
                || word == "g" && (at == 0 || back(1) == "(")
                || follows_per && multiple.is_some()
                || is_divisor && mass.is_some();
            is_unclear |= is_divisor && !is_understood && !is_among(word, ROWS);
            is_per_year |= follows_per && is_among(word, YEAR);
            is_bracketed |= word == "(";
            is_doubtful |= is_bracketed && !is_understood && word != "(";
            masses.extend(mass);
            multiples.extend(multiple);
            periods.extend(period);
        }
        // Beside another mass, "tonnes" only names the quantity, or spells out that mass: `kt (thousand tonnes)`.
        if masses.contains(&&TONNE) && masses.iter().any(|mass| **mass != TONNE) {
            masses.retain(|mass| **mass != TONNE);
            multiples.retain(|multiple: &&Part| multiple.1 != masses[0].1);
        }
        let [multiples, masses, periods] = [multiples, masses, periods].map(|parts| distinct(parts.into_iter()));
        if is_unclear || multiples.len().max(masses.len()) > 1 || periods.len() + usize::from(is_per_year) > 1 {
            return Stated::Unclear;
        }
        if self == Self::Stock && (is_per_year || !periods.is_empty() || words.iter().any(|it| is_among(it, "tpa tpy")))
        {
            return Stated::Foreign;
        }
        if multiples.is_empty() && masses.is_empty() && periods.is_empty() {
            return if is_doubtful { Stated::Doubtful } else { Stated::Nothing };
        }
        let masses = if masses.is_empty() && is_weight { vec![&TONNE] } else { masses };
        let periods = if periods.is_empty() && matches!(self, Self::Tonnes | Self::Money) {
            vec![&("a year", Scale::ONE, "")]
        } else {
            periods
        };
        let parts = [multiples, masses, periods].concat();
        let name = parts.iter().map(|part| part.0).collect::<Vec<_>>().join(" ");
        Stated::Known(Unit { scale: parts.iter().fold(Scale::ONE, |scale, part| scale.and(part.1)), name })
    }
}

/// The unit of a fee, which is money for each unit of mass.
fn fee(words: &[String]) -> Stated {
    let words: Vec<&str> = words.iter().map(String::as_str).filter(|word| !is_among(word, "metric pounds")).collect();
    let mass = |word: &&str| part_of(&MASSES, word);
    let is_other_rate = words.windows(2).any(|pair| is_among(pair[0], PER) && mass(&pair[1]).is_none());
    let is_periodic = |word: &&str| part_of(&PERIODS, word).is_some() || is_among(word, "annual yearly");
    if is_other_rate || words.iter().any(|word| is_among(word, FOREIGN) || is_periodic(word)) {
        return Stated::Foreign;
    }
    let is_unclear = |word: &&str| is_among(word, UNCLEAR) || part_of(&MULTIPLES, word).is_some();
    let is_strange = |word: &&str| !Measure::Fee.allows(word) && !is_among(word, PER) && !is_among(word, "( shortton");
    match distinct(words.iter().filter_map(mass))[..] {
        _ if words.iter().any(|word| is_unclear(word) || is_among(word, "cent cents ct pence")) => Stated::Unclear,
        [] if words.iter().skip_while(|word| **word != "(").any(is_strange) => Stated::Doubtful,
        [] => Stated::Nothing,
        [&(name, scale, _)] => Stated::Known(Unit { scale: scale.inverse(), name: format!("per {name}") }),
        _ => Stated::Unclear,
    }
}

/// The unit of CO2, which is a mass for each unit of mass that is taken. Tonnes alone are a plant's yearly total.
fn carbon(words: &[String]) -> Stated {
    let words: Vec<&str> = words.iter().map(|word| word.strip_suffix("co").unwrap_or(word)).collect();
    let (emitted, taken) = words.split_at(words.iter().position(|word| is_among(word, PER)).unwrap_or(words.len()));
    let masses = |words: &[&str]| distinct(words.iter().filter_map(|word| part_of(&MASSES, word)));
    let is_periodic = |word: &str| part_of(&PERIODS, word).is_some() || is_among(word, "year yr annual yearly tpa tpy");
    let is_unclear = |word: &str| is_among(word, UNCLEAR) || word == "g" || part_of(&MULTIPLES, word).is_some();
    let kilogram = &MASSES[1];
    let (emitted, taken) = match (&masses(emitted)[..], &masses(taken)[..]) {
        _ if words.iter().any(|word| is_among(word, FOREIGN) || is_periodic(word)) => return Stated::Foreign,
        _ if words.iter().any(|word| is_unclear(word)) => return Stated::Unclear,
        (_, []) if !taken.is_empty() => return Stated::Foreign,
        ([], []) => return Stated::Nothing,
        (&[emitted], []) if emitted == kilogram => (emitted, &TONNE),
        ([_], []) => return Stated::Foreign,
        ([], &[taken]) => (kilogram, taken),
        (&[emitted], &[taken]) => (emitted, taken),
        _ => return Stated::Unclear,
    };
    let kilograms = if emitted == kilogram { Scale::ONE } else { emitted.1.and(kilogram.1.inverse()) };
    Stated::Known(Unit { scale: kilograms.and(taken.1.inverse()), name: format!("{} per {}", emitted.0, taken.0) })
}

/// The unit among `parts` that the words name, if they name just one.
fn only(parts: &[Part], words: &[String]) -> Stated {
    match distinct(words.iter().filter_map(|word| part_of(parts, word)))[..] {
        [] => Stated::Nothing,
        [&(name, scale, _)] => Stated::Known(Unit { scale, name: name.into() }),
        _ => Stated::Unclear,
    }
}

/// "Miles (mi)" names one unit twice.
fn distinct<'p>(parts: impl Iterator<Item = &'p Part>) -> Vec<&'p Part> {
    let mut parts: Vec<&Part> = parts.collect();
    parts.sort_by_key(|part| part.0);
    parts.dedup();
    parts
}

/// The words of a header, with `/`, `%` and `(` as words too. `kgPerDay2020` is four, and `d'ordures` is one.
pub(super) fn words(header: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), [' '; 2]);
    for c in header.chars().take(200) {
        let is_hump = last.iter().all(|c| c.is_lowercase()) && c.is_uppercase();
        let starts_number =
            last[1].is_alphabetic() && c.is_ascii_digit() && !(matches!(c, '2' | '3') && "mMd".contains(last[1]));
        if is_hump || starts_number || last[1].is_ascii_digit() && c.is_alphabetic() {
            spaced.push(' ');
        }
        match c {
            '/' | '%' | '(' => spaced.extend([' ', c, ' ']),
            '[' | '（' => spaced.push_str(" ( "),
            _ => spaced.push(c),
        }
        last = [last[1], c];
    }
    // A spaced slash after a bracket parts two languages.
    let mut text = format!(" {} ", fold(&spaced.replace(['_', '-'], " ").replace(")  /  ", " ")));
    for (phrase, word) in [(" d'", " "), (" l'", " "), (" long ton", " cwt ")] {
        text = text.replace(phrase, word);
    }
    for phrase in [" short tons", " short ton", " us tons", " us ton"] {
        text = text.replace(phrase, " shortton");
    }
    let parts = text.split(|c: char| !c.is_alphanumeric() && !"/%(".contains(c));
    parts.filter(|word| !word.is_empty()).map(String::from).collect()
}
