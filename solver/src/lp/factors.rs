//! The inverse of a basis, as a product of **eta** matrices, each of which differs from the identity in one column.
//!
//! An LU factorisation gives the first of them, and each pivot of the simplex method adds one more (the product form of
//! Dantzig and Orchard-Hays). To keep them sparse, the factorisation takes singletons first, which cause no fill, and
//! then the shortest column and its shortest row, after Markowitz.

use super::matrix::Matrix;

/// A pivot must be at least this share of the largest entry that could have been chosen.
const THRESHOLD: f64 = 0.1;
/// A column with no entry above this depends on those before it.
const SINGULAR: f64 = 1e-8;
/// An entry below this is rounding error.
const NOISE: f64 = 1e-14;

/// Each eta divides one entry of a vector by its pivot, and takes multiples of that from the others.
#[derive(Default)]
struct Etas {
    pivots: Vec<(u32, f64)>,
    others: Matrix,
}

impl Etas {
    fn push(&mut self, row: usize, pivot: f64, others: impl Iterator<Item = (usize, f64)>) {
        self.pivots.push((row as u32, 1.0 / pivot));
        self.others.push(others.filter(|entry| entry.1.abs() > NOISE));
    }

    fn clear(&mut self) {
        self.pivots.clear();
        self.others.clear();
    }

    #[inline]
    fn apply(&self, eta: usize, vector: &mut [f64]) {
        let (row, inverse) = self.pivots[eta];
        if vector[row as usize] != 0.0 {
            let value = if vector[row as usize].abs() > NOISE { vector[row as usize] * inverse } else { 0.0 };
            vector[row as usize] = value;
            self.others.line(eta).iter().for_each(|&(other, entry)| vector[other as usize] -= entry * value);
        }
    }

    #[inline]
    fn apply_transposed(&self, eta: usize, vector: &mut [f64]) {
        let (row, inverse) = self.pivots[eta];
        let taken: f64 = self.others.line(eta).iter().map(|&(other, entry)| entry * vector[other as usize]).sum();
        let value = (vector[row as usize] - taken) * inverse;
        vector[row as usize] = if value.abs() > NOISE { value } else { 0.0 };
    }

    fn size(&self) -> usize {
        self.pivots.len() + self.others.nonzeros()
    }
}

#[derive(Default)]
pub(super) struct Factors {
    lower: Etas,
    upper: Etas,
    updates: Etas,
    /// The steps that all solves have spent on `updates`, and that the factorisation took.
    spent_on_updates: usize,
    spent_on_factors: usize,
}

impl Factors {
    /// Factorises as many of the `wanted` columns as are independent, and returns the one that pivots in each row.
    /// A row that gets none is taken to have a unit column.
    pub fn factorise(&mut self, columns: &Matrix, wanted: &[usize], rows: usize) -> Vec<Option<usize>> {
        [&mut self.lower, &mut self.upper, &mut self.updates].into_iter().for_each(Etas::clear);
        let mut order = Order::new(columns, wanted, rows);
        let (mut basis, mut dense, mut filled) = (vec![None; rows], vec![0.0; rows], Vec::new());
        // For each row, the eta of L that pivots in it.
        let mut eta_of = vec![usize::MAX; rows];
        while let Some((column, singleton_row)) = order.next_column() {
            filled.clear();
            for &(row, entry) in columns.line(column) {
                dense[row as usize] = entry;
                filled.push(row as usize);
            }
            self.eliminate(filled.iter().map(|&row| eta_of[row]).min().unwrap_or(usize::MAX), &mut dense, &mut filled);

            let unpivoted = || filled.iter().copied().filter(|&row| basis[row].is_none());
            let largest = unpivoted().map(|row| dense[row].abs()).fold(0.0, f64::max);
            let stable = |&row: &usize| largest > SINGULAR && dense[row].abs() >= THRESHOLD * largest;
            let shortest = || unpivoted().filter(stable).min_by_key(|&row| order.row_lengths[row]);
            let pivot_row = singleton_row.filter(stable).or_else(shortest);
            if let Some(row) = pivot_row {
                let pivot = dense[row];
                let mut below = unpivoted().filter(|&other| other != row).peekable();
                if below.peek().is_some() {
                    eta_of[row] = self.lower.pivots.len();
                    self.lower.push(row, 1.0, below.map(|other| (other, dense[other] / pivot)));
                }
                let mut above = filled.iter().filter(|&&other| basis[other].is_some()).peekable();
                if pivot != 1.0 || above.peek().is_some() {
                    self.upper.push(row, pivot, above.map(|&other| (other, dense[other])));
                }
                basis[row] = Some(column);
            }
            order.retire(column, pivot_row);
            filled.iter().for_each(|&row| dense[row] = 0.0);
        }
        self.spent_on_updates = 0;
        self.spent_on_factors = 20 * (rows + self.size()) + self.lower.pivots.len().pow(2);
        basis
    }

    /// Applies the etas of L from `first` on, and lists the rows that they fill.
    fn eliminate(&self, first: usize, dense: &mut [f64], filled: &mut Vec<usize>) {
        for (eta, &(row, _)) in self.lower.pivots.iter().enumerate().skip(first) {
            let value = dense[row as usize];
            if value.abs() > NOISE {
                for &(other, entry) in self.lower.others.line(eta) {
                    let slot = &mut dense[other as usize];
                    if *slot == 0.0 {
                        filled.push(other as usize);
                    }
                    // An entry that cancels stays above zero, so that it is not listed twice.
                    *slot = Some(*slot - entry * value).filter(|&left| left != 0.0).unwrap_or(f64::MIN_POSITIVE);
                }
            }
        }
    }

    /// Replaces the basis's column in `row` by one that [`Self::ftran`] turned into `column`.
    pub fn update(&mut self, row: usize, column: &[f64]) {
        self.updates.push(row, column[row], column.iter().copied().enumerate().filter(|&(other, _)| other != row));
        self.spent_on_updates += 3 * self.updates.size();
    }

    /// Whether the updates have by now cost as much as factorising again would.
    pub fn is_stale(&self) -> bool {
        self.spent_on_updates > self.spent_on_factors
    }

    pub fn has_updates(&self) -> bool {
        !self.updates.pivots.is_empty()
    }

    /// About how many steps one solve takes.
    pub fn size(&self) -> usize {
        self.lower.size() + self.upper.size() + self.updates.size()
    }

    /// Solves B·x = `vector` in place: the forward transformation.
    pub fn ftran(&self, vector: &mut [f64]) {
        (0..self.lower.pivots.len()).for_each(|eta| self.lower.apply(eta, vector));
        (0..self.upper.pivots.len()).rev().for_each(|eta| self.upper.apply(eta, vector));
        (0..self.updates.pivots.len()).for_each(|eta| self.updates.apply(eta, vector));
    }

    /// Solves Bᵀ·x = `vector` in place: the backward transformation.
    pub fn btran(&self, vector: &mut [f64]) {
        (0..self.updates.pivots.len()).rev().for_each(|eta| self.updates.apply_transposed(eta, vector));
        (0..self.upper.pivots.len()).for_each(|eta| self.upper.apply_transposed(eta, vector));
        (0..self.lower.pivots.len()).rev().for_each(|eta| self.lower.apply_transposed(eta, vector));
    }
}

/// The order of the pivots. It goes by the entries of the original columns, and ignores fill.
struct Order<'a> {
    columns: &'a Matrix,
    by_row: Matrix,
    /// For each column still waiting, its entries in rows that have no pivot yet.
    column_lengths: Vec<Option<u32>>,
    /// For each row, its entries in columns still waiting. Zero once it has a pivot.
    row_lengths: Vec<u32>,
    /// Columns by length. One that has since shrunk is still listed under its old lengths too.
    by_length: Vec<Vec<usize>>,
    singleton_rows: Vec<usize>,
}

impl<'a> Order<'a> {
    fn new(columns: &'a Matrix, wanted: &[usize], rows: usize) -> Self {
        let mut by_row = Matrix::default();
        by_row.transpose(columns, wanted.iter().copied(), rows);
        let (mut column_lengths, mut by_length) = (vec![None; columns.lines()], vec![Vec::new(); 2]);
        for &column in wanted.iter().rev() {
            let length = columns.line(column).len();
            column_lengths[column] = Some(length as u32);
            by_length.resize(by_length.len().max(length + 1), Vec::new());
            by_length[length].push(column);
        }
        let row_lengths: Vec<u32> = (0..rows).map(|row| by_row.line(row).len() as u32).collect();
        let singleton_rows = (0..rows).filter(|&row| row_lengths[row] == 1).collect();
        Self { columns, by_row, column_lengths, row_lengths, by_length, singleton_rows }
    }

    /// The next column, and the row that only it could pivot in, if there is one.
    fn next_column(&mut self) -> Option<(usize, Option<usize>)> {
        if let Some(column) = self.pop(1) {
            return Some((column, None));
        }
        while let Some(row) = self.singleton_rows.pop() {
            let mut holders = self.by_row.line(row).iter().map(|&(column, _)| column as usize);
            let waiting = holders.find(|&column| self.column_lengths[column].is_some());
            if let Some(column) = waiting.filter(|_| self.row_lengths[row] == 1) {
                return Some((column, Some(row)));
            }
        }
        (2..self.by_length.len()).chain([0]).find_map(|length| self.pop(length)).map(|column| (column, None))
    }

    fn pop(&mut self, length: usize) -> Option<usize> {
        std::iter::from_fn(|| self.by_length[length].pop()).find(|&column| self.column_lengths[column].is_some())
    }

    fn retire(&mut self, column: usize, pivot_row: Option<usize>) {
        self.column_lengths[column] = None;
        if let Some(row) = pivot_row {
            self.row_lengths[row] = 0;
            for &(other, _) in self.by_row.line(row) {
                if let Some(length) = &mut self.column_lengths[other as usize] {
                    *length -= 1;
                    self.by_length[*length as usize].push(other as usize);
                }
            }
        }
        for &(row, _) in self.columns.line(column) {
            let length = &mut self.row_lengths[row as usize];
            *length = length.saturating_sub(1);
            self.singleton_rows.extend((*length == 1).then_some(row as usize));
        }
    }
}
