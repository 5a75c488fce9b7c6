//! Numbers as a reader expects them.

use std::fmt;

use wasteloc_model::Scenario;

/// Rounded to `places` decimals, with commas between thousands: `1,327.4`. A dash if it is not finite.
pub fn decimal(number: f64, places: usize) -> String {
    if !number.is_finite() {
        return "-".to_owned();
    }
    let mut text = format!("{:.places$}", number.abs());
    let whole_digits = text.find('.').unwrap_or(text.len());
    for at in (1..whole_digits).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    if number < 0.0 && text.contains(|digit| matches!(digit, '1'..='9')) {
        text.insert(0, '-');
    }
    text
}

/// Rounded to a whole number: `182,500`.
pub fn whole(number: f64) -> String {
    decimal(number, 0)
}

/// Whole euros: `€1,327,417`, or `-€12`.
pub fn euros(amount: f64) -> String {
    Currency::EURO.whole(amount)
}

/// The symbol that amounts of money are shown with. It displays as that symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Currency<'a>(&'a str);

impl<'a> Currency<'a> {
    /// The default.
    pub const EURO: Self = Self("€");

    /// The one that a scenario names.
    pub fn of(scenario: &'a Scenario) -> Self {
        scenario.currency.as_deref().filter(|symbol| !symbol.is_empty()).map_or(Self::EURO, Self)
    }

    /// A whole amount: `£1,327,417`, `-£12` or `CHF 12`.
    pub fn whole(self, amount: f64) -> String {
        self.decimal(amount, 0)
    }

    /// An amount with so many decimals: `£12.50`.
    pub fn decimal(self, amount: f64, places: usize) -> String {
        let text = decimal(amount, places);
        let gap = if self.0.ends_with(char::is_alphabetic) { " " } else { "" };
        let (sign, digits) = text.strip_prefix('-').map_or(("", &text[..]), |digits| ("-", digits));
        format!("{sign}{self}{gap}{digits}")
    }

    /// The header of a column of money: `Transport, £`.
    pub fn header(self, title: &str) -> String {
        format!("{title}, {self}")
    }
}

impl fmt::Display for Currency<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// Whole tonnes, or two decimals below ten, so that a small load never reads as none.
pub fn tonnes(amount: f64) -> String {
    if amount > 0.0 && amount < 10.0 && amount.fract() != 0.0 { decimal(amount.max(0.01), 2) } else { whole(amount) }
}

/// A share as a percentage with two decimals: 0.0125 is `1.25%`. A share above 0 never reads as `0.00%`.
pub fn percent(share: f64) -> String {
    if share > 0.0 && share < 0.00005 { "<0.01%".to_owned() } else { format!("{}%", decimal(100.0 * share, 2)) }
}

/// A time in the unit that suits it: `2.4 ms`, `1.9 s` or `4.0 min`.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1.0 => format!("{:.1} ms", 1000.0 * seconds),
        ..120.0 => format!("{seconds:.1} s"),
        _ => format!("{:.1} min", seconds / 60.0),
    }
}

/// A count with a noun whose plural ends in s: `1 node`, `1,024 nodes`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", whole(number as f64), if number == 1 { "" } else { "s" })
}

/// A change, with its sign unless it rounds to nothing: `+1,200` or `-0.4`.
pub(crate) fn signed(change: f64, places: usize) -> String {
    let text = decimal(change, places);
    if change > 0.0 && text != decimal(0.0, places) { format!("+{text}") } else { text }
}

/// A part of a whole, in whole percent. It never reads as none or as all unless it is.
pub(crate) fn part(share: f64) -> String {
    match share {
        _ if share > 0.0 && share < 0.01 => "<1%".to_owned(),
        _ if share > 0.99 && share < 1.0 => ">99%".to_owned(),
        _ => format!("{:.0}%", 100.0 * share),
    }
}

/// Items as a sentence has them: `A, B and C`.
pub(crate) fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// The greatest of 1, 2, 5, 10, 20, 50 and so on that is at most `number`, which must be above 0.
pub(crate) fn round_below(number: f64) -> f64 {
    let power = 10_f64.powi(number.log10().floor() as i32);
    [5.0, 2.0].into_iter().map(|step| step * power).find(|&round| round <= number).unwrap_or(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped() {
        assert_eq!([0.0, 999.4, 999.6, -1_234_567.0].map(whole), ["0", "999", "1,000", "-1,234,567"]);
        assert_eq!(decimal(1327.417, 1), "1,327.4");
    }

    #[test]
    fn zero_has_no_sign_and_small_amounts_are_not_zero() {
        assert_eq!([-0.2, -12.0].map(euros), ["€0", "-€12"]);
        assert_eq!([0.0, 0.4, 12.4].map(tonnes), ["0", "0.40", "12"]);
        assert_eq!([0.0, 1e-7, 0.0125].map(percent), ["0.00%", "<0.01%", "1.25%"]);
    }

    #[test]
    fn round_numbers_stay_below() {
        assert_eq!([1.0, 4.9, 73.0, 0.25].map(round_below), [1.0, 2.0, 50.0, 0.2]);
    }
}
