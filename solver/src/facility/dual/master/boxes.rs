//! Stabilising the duals: the boxstep method of Marsten, Hogan and Blankenship (1975).
//!
//! Let a row buy whatever it lacks at a high price, and sell any surplus at a low one. Its dual then cannot leave the box
//! between the two, and the master always has a solution. While a row still trades, that side of its box moves outwards.
//! When none does, the master's answer is that of the program without boxes.

use crate::facility::dual::program::Program;
use crate::lp::{Lp, Status};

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
    /// Boxes the dual of a `row` within `width` of where it starts, and within `range` for good. If the row is new, its
    /// upper side has the `cold` status. A side whose variable was basic starts at the centre, so that the old basis has
    /// its old duals.
    pub fn add(&mut self, program: &mut Program, row: usize, width: f64, range: (f64, f64), cold: Status) {
        let known = program.known(program.rows[row].name);
        let statuses = known.map_or([cold, Status::Lower], |entry| entry.sides);
        let offset = if known.is_none() && cold == Status::Basic { width } else { 0.0 };
        let centre = (program.rows[row].first_dual + offset).clamp(range.0, range.1);
        let sides = [(1.0, range.1, statuses[0]), (-1.0, -range.0, statuses[1])].map(|(sign, end, status)| {
            let price = end.min(sign * centre + if status == Status::Basic { 0.0 } else { width });
            let variable = program.lp.add_column(price, (0.0, f64::INFINITY), [(row, sign)], status);
            self.0.push(Side { variable, price, step: width, end });
            variable
        });
        program.rows[row].sides = Some(sides);
    }

    /// Moves each side that trades outwards, twice as far each time. Returns whether any moved.
    pub fn widen(&mut self, lp: &mut Lp) -> bool {
        let mut moved = false;
        for side in &mut self.0 {
            if side.price < side.end && lp.value(side.variable) > TRADE {
                side.price = side.end.min(side.price + side.step);
                side.step *= 2.0;
                lp.set_cost(side.variable, side.price);
                moved = true;
            }
        }
        moved
    }
}
