//! Stabilising the duals: the boxstep method of Marsten, Hogan and Blankenship (1975).
//!
//! Let a row buy whatever it lacks at a high price, and sell any surplus at a low one. Its dual then cannot leave the box
//! between the two, and the master always has a solution. While a row still trades, that side of its box moves outwards.
//! When none does, the master's answer is that of the program without boxes.

use crate::lp::{Lp, State};

/// A row trades if it buys or sells more than this.
const TRADE: f64 = 1e-5;

/// One side of a box.
struct Side {
    variable: usize,
    /// Where it stands, how far it moves next, and where it must stop. For the lower side, all are negated.
    price: f64,
    step: f64,
    end: f64,
}

#[derive(Default)]
pub(super) struct Boxes(Vec<Side>);

impl Boxes {
    /// Boxes the dual of a `row` within `width` of a `centre`, and within `range` for good. Returns the two variables.
    /// A side whose variable was basic starts at the centre, so that the old basis has its old duals.
    pub fn add(
        &mut self,
        lp: &mut Lp,
        row: usize,
        (centre, width): (f64, f64),
        range: (f64, f64),
        states: [State; 2],
    ) -> [usize; 2] {
        let centre = centre.clamp(range.0, range.1);
        [(1.0, range.1, states[0]), (-1.0, -range.0, states[1])].map(|(sign, end, state)| {
            let price = end.min(sign * centre + if state == State::Basic { 0.0 } else { width });
            let variable = lp.add_column(price, (0.0, f64::INFINITY), [(row, sign)], state);
            self.0.push(Side { variable, price, step: width, end });
            variable
        })
    }

    /// Moves each side that trades outwards. Returns whether any moved.
    pub fn widen(&mut self, lp: &mut Lp) -> bool {
        let mut moved = false;
        let growth = 2.0;
        for side in &mut self.0 {
            if side.price < side.end && lp.value(side.variable) > TRADE {
                (side.price, side.step, moved) = (side.end.min(side.price + side.step), growth * side.step, true);
                lp.set_cost(side.variable, side.price);
            }
        }
        moved
    }
}
