//! The numbers that brute force counts in: floating point for speed, or fixed point for no rounding at all.

use std::fmt::Debug;
use std::ops::{Add, Mul, Sub};

/// Money or tonnes.
pub trait Amount: Copy + Debug + PartialOrd + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    const ZERO: Self;

    /// This very number.
    fn of(number: f64) -> Self;

    /// At most so many tonnes, and so near that only rounding is lost.
    fn tonnes_within(limit: f64) -> Self;

    fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().fold(Self::ZERO, Add::add)
    }

    fn least(choices: impl IntoIterator<Item = Self>) -> Option<Self> {
        choices.into_iter().reduce(|least, next| if next < least { next } else { least })
    }
}

impl Amount for f64 {
    const ZERO: Self = 0.0;

    fn of(number: f64) -> Self {
        number
    }

    fn tonnes_within(limit: f64) -> Self {
        limit
    }
}

/// A whole number of units, each 2^−`PLACES`. Whatever it cannot hold exactly is a panic.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Exact<const PLACES: i32>(i128);

/// Exact tonnages are multiples of this, so that their products with prices stay within 128 bits.
pub const LEAST_TONNAGE: f64 = 1.0 / 4096.0;

impl<const PLACES: i32> Exact<PLACES> {
    /// The nearest floating-point number.
    pub fn rounded(self) -> f64 {
        self.0 as f64 / 2_f64.powi(PLACES)
    }

    /// Whether this is `number` or more.
    pub fn is_at_least(self, number: f64) -> bool {
        !number.is_nan() && (number * 2_f64.powi(PLACES)).ceil() as i128 <= self.0
    }
}

impl<const PLACES: i32> Amount for Exact<PLACES> {
    const ZERO: Self = Self(0);

    fn of(number: f64) -> Self {
        let units = number * 2_f64.powi(PLACES);
        assert!(units.fract() == 0.0 && units.abs() < 2_f64.powi(126), "{number} cannot be held exactly");
        Self(units as i128)
    }

    fn tonnes_within(limit: f64) -> Self {
        Self::of((limit / LEAST_TONNAGE).floor() * LEAST_TONNAGE)
    }
}

impl<const PLACES: i32> Add for Exact<PLACES> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.checked_add(other.0).expect("the sum can be held"))
    }
}

impl<const PLACES: i32> Sub for Exact<PLACES> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.checked_sub(other.0).expect("the difference can be held"))
    }
}

impl<const PLACES: i32> Mul for Exact<PLACES> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let own = self.0.trailing_zeros().min(PLACES as u32);
        let rest = PLACES as u32 - own;
        assert!(other.0.trailing_zeros() >= rest, "the product of {self:?} and {other:?} is too fine");
        Self((self.0 >> own).checked_mul(other.0 >> rest).expect("the product can be held"))
    }
}

#[test]
fn exact_amounts_keep_what_floating_point_loses() {
    let of = Exact::<16>::of;
    assert_eq!(of(1e15) * of(1e15) + of(0.25) * of(0.5) - of(1e15) * of(1e15), of(0.125));
    assert!(of(0.125).is_at_least(0.125) && !of(0.125).is_at_least(0.125_f64.next_up()));
}
