//! The years that a plan serves, boiled down to four factors. This is the solver's short cut: the check goes year by year.

use crate::Scenario;

/// What a tonne of the first year, and a sum paid once, come to over all the years.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Years {
    /// The level yearly tonnage with the same present value.
    pub mean: f64,
    /// The tonnage of the fullest year.
    pub peak: f64,
    /// The tonnage of all the years together.
    pub total: f64,
    /// The level yearly amount that a facility's stated cost comes to.
    pub capital: f64,
}

impl Years {
    pub fn of(scenario: &Scenario) -> Self {
        let (mut annuity, mut weighted, mut peak, mut total) = (0.0, 0.0, 0.0_f64, 0.0);
        let mut tonnes = 1.0;
        let mut weight = 1.0;
        for _ in 0..scenario.years {
            annuity += weight;
            weighted += weight * tonnes;
            peak = peak.max(tonnes);
            total += tonnes;
            tonnes *= 1.0 + scenario.growth;
            weight /= 1.0 + scenario.discount;
        }
        Self {
            mean: weighted / annuity,
            peak,
            total,
            capital: if scenario.one_off_capital { 1.0 / annuity } else { 1.0 },
        }
    }
}
