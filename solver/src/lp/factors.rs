//! The inverse of a basis B, as an LU factorisation and the pivots that have come since.
//!
//! Each pivot of the simplex method adds an **eta** matrix, which differs from the identity in one column (the product form of
//! Dantzig and Orchard-Hays). A basic variable is known by its **position**: the step at which its column was factorised. In
//! that order L and U are triangular. Each is kept by columns and by rows, so every solve touches only what is not zero.

use super::matrix::Matrix;
use super::order::Order;
use super::vector::{NOISE, Vector};

/// A pivot must be at least this share of the largest entry that could have been chosen.
const THRESHOLD: f64 = 0.1;
/// A column with no entry above this depends on those before it.
const SINGULAR: f64 = 1e-8;
/// Factorising takes about this much work for each entry of the factors.
const FACTORISING: usize = 30;
/// A row that has no position yet.
const UNPIVOTED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Factors {
    /// For each position its row, and for each row its position.
    row_at: Vec<usize>,
    position_of: Vec<u32>,
    /// L and U without their diagonals, by columns and then by rows. L's diagonal is 1, and this is the inverse of U's.
    lower: [Matrix; 2],
    upper: [Matrix; 2],
    inverse_diagonal: Vec<f64>,
    /// For each eta: its position and the inverse of its pivot, and its other entries.
    pivots: Vec<(usize, f64)>,
    etas: Matrix,
    /// For each position, the `(eta, entry)`s in it.
    etas_at: Vec<Vec<(u32, f64)>>,
    scratch: Vector,
    /// About how many entries all solves have touched, and how many of those were of the present etas.
    pub work: u64,
    spent_on_etas: usize,
}

impl Factors {
    /// Factorises as many of the `wanted` columns as are independent. Returns, for each position, the column there, or else
    /// the row that got none and is taken to have a unit column.
    pub fn factorise(&mut self, columns: &Matrix, wanted: &[usize], rows: usize) -> Vec<Result<usize, usize>> {
        self.clear(rows);
        let mut order = Order::new(columns, wanted, rows);
        let mut basis = Vec::with_capacity(rows);
        // The part of a column that lies in rows without a pivot, and those rows.
        let mut below = vec![0.0; rows];
        let mut filled = Vec::new();
        while let Some((column, singleton_row)) = order.next_column() {
            self.eliminate(columns.line(column), &mut below, &mut filled);
            let largest = filled.iter().map(|&row| below[row].abs()).fold(0.0, f64::max);
            let is_stable = |&row: &usize| largest > SINGULAR && below[row].abs() >= THRESHOLD * largest;
            let shortest = || filled.iter().copied().filter(is_stable).min_by_key(|&row| order.row_lengths[row]);
            let pivot_row = singleton_row.filter(is_stable).or_else(shortest);
            if let Some(row) = pivot_row {
                let others = filled.iter().filter(|&&other| other != row && below[other].abs() > NOISE);
                self.lower[0].push(others.map(|&other| (other, below[other] / below[row])));
                self.take_pivot(row, below[row]);
                basis.push(Ok(column));
            } else {
                self.scratch.reset(rows);
            }
            order.retire(column, pivot_row);
            for row in filled.drain(..) {
                below[row] = 0.0;
            }
        }
        for row in 0..rows {
            if self.position_of[row] == UNPIVOTED {
                self.lower[0].push([]);
                self.take_pivot(row, 1.0);
                basis.push(Err(row));
            }
        }
        self.lower[0].renumber(&self.position_of);
        for [by_column, by_row] in [&mut self.lower, &mut self.upper] {
            by_row.transpose(by_column, 0..rows, rows);
        }
        self.work += self.cost_of_factorising() as u64;
        basis
    }

    fn clear(&mut self, rows: usize) {
        self.row_at.clear();
        self.position_of.clear();
        self.position_of.resize(rows, UNPIVOTED);
        self.lower[0].clear();
        self.upper[0].clear();
        self.inverse_diagonal.clear();
        self.pivots.clear();
        self.etas.clear();
        self.etas_at.iter_mut().for_each(Vec::clear);
        self.etas_at.resize(rows, Vec::new());
        self.scratch.reset(rows);
        self.spent_on_etas = 0;
    }

    /// Applies L so far to a `column`. The part in rows that have a pivot is left in `self.scratch`, and the rest in `below`.
    fn eliminate(&mut self, column: &[(u32, f64)], below: &mut [f64], filled: &mut Vec<usize>) {
        let mut add = |above: &mut Vector, row: u32, amount: f64| {
            let position = self.position_of[row as usize];
            let slot = &mut below[row as usize];
            if position != UNPIVOTED {
                return above.add(position as usize, amount);
            } else if *slot == 0.0 {
                filled.push(row as usize);
            }
            // An entry that cancels stays above zero, so that it is not listed twice.
            *slot = if *slot == -amount { f64::MIN_POSITIVE } else { *slot + amount };
        };
        for &(row, entry) in column {
            add(&mut self.scratch, row, entry);
        }
        if self.lower[0].nonzeros() > 0 {
            self.scratch.sweep_up(|above, position| {
                let value = above.scale(position, 1.0);
                for &(row, entry) in self.lower[0].line(position).iter().filter(|_| value != 0.0) {
                    add(above, row, -entry * value);
                }
            });
        }
    }

    /// Gives a `row` the next position, with what `self.scratch` holds as its column of U.
    fn take_pivot(&mut self, row: usize, pivot: f64) {
        self.scratch.drain(|position, entry| self.upper[0].add(position, entry));
        self.upper[0].end_line();
        self.position_of[row] = self.row_at.len() as u32;
        self.row_at.push(row);
        self.inverse_diagonal.push(1.0 / pivot);
    }

    /// Replaces the basis's column at a `position` by one that [`Self::ftran`] turned into `column`.
    pub fn update(&mut self, position: usize, column: &Vector) {
        let eta = self.pivots.len() as u32;
        self.pivots.push((position, 1.0 / column.get(position)));
        column.for_each(|other, entry| {
            if other != position && entry.abs() > NOISE {
                self.etas.add(other, entry);
                self.etas_at[other].push((eta, entry));
            }
        });
        self.etas.end_line();
    }

    fn cost_of_factorising(&self) -> usize {
        FACTORISING * (self.row_at.len() + self.lower[0].nonzeros() + self.upper[0].nonzeros())
    }

    /// Whether the etas have by now cost as much as factorising again would.
    pub fn is_stale(&self) -> bool {
        self.spent_on_etas > self.cost_of_factorising()
    }

    pub fn has_updates(&self) -> bool {
        !self.pivots.is_empty()
    }

    /// Adds to the right-hand side of [`Self::ftran`].
    #[inline]
    pub fn add_in_row(&self, vector: &mut Vector, row: usize, amount: f64) {
        vector.add(self.position_of[row] as usize, amount);
    }

    /// The row of an entry that [`Self::btran`] gives.
    #[inline]
    pub fn row_at(&self, position: usize) -> usize {
        self.row_at[position]
    }

    /// Solves B·x = `vector` in place: the forward transformation.
    pub fn ftran(&mut self, vector: &mut Vector) {
        let mut work = 0;
        if self.lower[0].nonzeros() > 0 {
            vector.sweep_up(|vector, position| work += substitute(vector, position, 1.0, self.lower[0].line(position)));
        }
        vector.sweep_down(|vector, position| {
            work += substitute(vector, position, self.inverse_diagonal[position], self.upper[0].line(position));
        });
        let mut on_etas = 0;
        for (eta, &(position, inverse)) in self.pivots.iter().enumerate() {
            on_etas += substitute(vector, position, inverse, self.etas.line(eta));
        }
        self.spent_on_etas += on_etas;
        self.work += (work + on_etas) as u64;
    }

    /// Solves Bᵀ·x = `vector` in place: the backward transformation.
    pub fn btran(&mut self, vector: &mut Vector) {
        // For each eta, the product of its other entries with the vector as it stands.
        let mut products = vec![0.0; self.pivots.len()];
        let mut on_etas = products.len();
        let mut spread = |position: usize, change: f64, products: &mut [f64]| {
            on_etas += self.etas_at[position].len();
            for &(eta, entry) in &self.etas_at[position] {
                products[eta as usize] += entry * change;
            }
        };
        vector.for_each(|position, value| spread(position, value, &mut products));
        for (eta, &(position, inverse)) in self.pivots.iter().enumerate().rev() {
            let before = vector.get(position);
            if before != 0.0 || products[eta] != 0.0 {
                vector.add(position, -products[eta]);
                spread(position, vector.scale(position, inverse) - before, &mut products);
            }
        }
        let mut work = 0;
        vector.sweep_up(|vector, position| {
            work += substitute(vector, position, self.inverse_diagonal[position], self.upper[1].line(position));
        });
        if self.lower[1].nonzeros() > 0 {
            vector
                .sweep_down(|vector, position| work += substitute(vector, position, 1.0, self.lower[1].line(position)));
        }
        self.spent_on_etas += on_etas;
        self.work += (work + on_etas) as u64;
    }
}

/// One step of a triangular solve: scales an entry, and takes multiples of it from the `others`. Returns the work.
#[inline]
fn substitute(vector: &mut Vector, position: usize, inverse_pivot: f64, others: &[(u32, f64)]) -> usize {
    let value = vector.scale(position, inverse_pivot);
    if value == 0.0 {
        return 2;
    }
    vector.subtract(value, others);
    4 + others.len()
}
