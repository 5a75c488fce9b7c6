//! A linear program with a basis, and the steps that the primal and the dual simplex method share.

use super::factors::Factors;
use super::matrix::Matrix;
use super::vector::Vector;

/// A value may pass its bound by this much, and a reduced cost may have the wrong sign by this much.
pub(super) const TOLERANCE: f64 = 1e-9;
/// A smaller entry is never a pivot.
pub(super) const LEAST_PIVOT: f64 = 1e-7;

/// Where a variable stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    Basic,
    #[default]
    Lower,
    Upper,
}

/// How a solve ended.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ending {
    Optimal,
    /// Farkas's certificate, as it seems: adding these to the duals raises their bound by 1, and so does doing it again.
    Infeasible(Vec<f64>),
    /// The pivots allowed, the time or the accuracy ran out.
    Unfinished,
}

/// A program whose costs and entries are of the order of 1. Logical and other variables are numbered together.
#[derive(Default)]
pub(crate) struct Lp {
    columns: Matrix,
    /// The same entries, row by row, as of `columns_in_rows` columns.
    by_row: Matrix,
    columns_in_rows: usize,
    /// The `(variable, row, entry)`s of rows that came after their variables, until they are merged into `columns`.
    late_entries: Vec<(usize, usize, f64)>,
    logicals: Vec<usize>,
    /// For each row, the dual that it should have if its logical variable must fill a gap in the basis.
    dual_hints: Vec<f64>,
    costs: Vec<f64>,
    pub(super) bounds: Vec<(f64, f64)>,
    pub(super) statuses: Vec<Status>,
    /// The way that each variable can move: 1 up from its lower bound, −1 down from its upper, 0 if it is basic or fixed.
    pub(super) freedom: Vec<f64>,
    pub(super) values: Vec<f64>,
    /// What has been added to each cost, so that the dual method could start.
    pub(super) shifts: Vec<f64>,
    pub(super) reduced_costs: Vec<f64>,
    duals: Vec<f64>,
    /// For each basic variable, the squared length of its row of the basis's inverse, or a guess at that.
    pub(super) edge_weights: Vec<f64>,
    /// For each position, the variable that is basic there, and how far that is above its upper bound or below its lower.
    pub(super) basis: Vec<usize>,
    pub(super) excesses: Vec<f64>,
    pub(super) factors: Factors,
    /// Whether `basis` and `factors` agree with `statuses`.
    is_factorised: bool,
    /// The entering variable's column of the tableau, by position.
    pub(super) column: Vector,
    /// The leaving variable's row of the basis's inverse, by position, and its row of the tableau, by variable.
    pub(super) inverse_row: Vector,
    pub(super) row: Vec<(usize, f64)>,
    sums: Vector,
    pub(super) pivots: usize,
    /// About how many numbers all solves have touched, those in the factors aside.
    pub(super) work: u64,
}

impl Lp {
    /// Adds a row whose sum must lie from `least` to `most`, and returns its number.
    ///
    /// An old basis may have lost columns. Logical variables then fill the gaps, and if each brings its row's old `dual`
    /// with it, the rest of the basis keeps its duals too.
    pub fn add_row(&mut self, (least, most): (f64, f64), logical: Status, dual: f64) -> usize {
        let row = self.logicals.len();
        let variable = self.add_column(0.0, (-most, -least), [(row, 1.0)], logical);
        self.logicals.push(variable);
        self.dual_hints.push(dual);
        self.is_factorised = false;
        row
    }

    /// Adds a variable, at least one of whose `bounds` is finite, and returns its number. Any statuses are a valid start.
    pub fn add_column(
        &mut self,
        cost: f64,
        bounds: (f64, f64),
        entries: impl IntoIterator<Item = (usize, f64)>,
        status: Status,
    ) -> usize {
        self.columns.push(entries);
        self.costs.push(cost);
        self.bounds.push(bounds);
        self.statuses.push(status);
        self.is_factorised &= status != Status::Basic;
        self.costs.len() - 1
    }

    /// Gives a variable an entry in a row that was added after it.
    pub fn add_entry(&mut self, row: usize, variable: usize, entry: f64) {
        self.late_entries.push((variable, row, entry));
    }

    /// Changes where a variable starts.
    pub fn set_start(&mut self, variable: usize, status: Status) {
        self.statuses[variable] = status;
        self.is_factorised = false;
    }

    pub fn set_cost(&mut self, variable: usize, cost: f64) {
        self.costs[variable] = cost;
    }

    pub fn rows(&self) -> usize {
        self.logicals.len()
    }

    /// Zero for a variable that is newer than the last solve.
    pub fn value(&self, variable: usize) -> f64 {
        self.values.get(variable).copied().unwrap_or(0.0)
    }

    pub fn reduced_cost(&self, variable: usize) -> f64 {
        self.reduced_costs.get(variable).copied().unwrap_or(0.0)
    }

    pub fn status(&self, variable: usize) -> Status {
        self.statuses[variable]
    }

    /// The status of a row's logical variable.
    pub fn row_status(&self, row: usize) -> Status {
        self.statuses[self.logicals[row]]
    }

    /// For each row, how fast the objective rises with the row's sum.
    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    pub fn objective(&self) -> f64 {
        crate::kernels::dot(&self.costs[..self.values.len()], &self.values)
    }

    /// About how many numbers all solves have touched.
    pub fn work(&self) -> u64 {
        self.work + self.factors.work
    }

    /// Brings all that is derived up to date with the rows, columns and costs.
    pub(super) fn prepare(&mut self) {
        let rows = self.rows();
        let variables = self.costs.len();
        if !self.late_entries.is_empty() {
            self.columns.insert(&mut self.late_entries);
        }
        if self.columns_in_rows != variables {
            self.by_row.transpose(&self.columns, 0..variables, rows);
            self.columns_in_rows = variables;
            self.work += 4 * self.columns.nonzeros() as u64;
        }
        for vector in [&mut self.values, &mut self.freedom, &mut self.shifts, &mut self.reduced_costs] {
            vector.resize(variables, 0.0);
        }
        self.edge_weights.resize(variables, 1.0);
        self.duals.resize(rows, 0.0);
        self.excesses.resize(rows, 0.0);
        self.sums.reset(variables);
        if !self.is_factorised {
            self.factorise();
        }
        self.compute_values();
        self.compute_duals();
    }

    /// Factorises afresh, which also clears the rounding error that pivots have gathered.
    pub(super) fn refresh(&mut self) {
        self.factorise();
        self.compute_values();
        self.compute_duals();
    }

    /// Variables that depend on the others leave the basis, and logical ones fill any gaps.
    fn factorise(&mut self) {
        let wanted: Vec<usize> =
            (0..self.statuses.len()).filter(|&variable| self.statuses[variable] == Status::Basic).collect();
        let pivoted = self.factors.factorise(&self.columns, &wanted, self.logicals.len());
        for &row in pivoted.iter().filter_map(|column| column.as_ref().err()) {
            self.shifts[self.logicals[row]] += self.dual_hints[row];
        }
        self.dual_hints.fill(0.0);
        self.basis = pivoted.into_iter().map(|column| column.unwrap_or_else(|row| self.logicals[row])).collect();
        for variable in wanted {
            self.statuses[variable] = Status::Lower;
        }
        for &variable in &self.basis {
            self.statuses[variable] = Status::Basic;
        }
        self.is_factorised = true;
    }

    fn compute_values(&mut self) {
        self.column.reset(self.rows());
        for variable in 0..self.statuses.len() {
            let (lower, upper) = self.bounds[variable];
            let status = match self.statuses[variable] {
                Status::Basic => Status::Basic,
                Status::Upper if upper.is_finite() => Status::Upper,
                _ if lower.is_finite() => Status::Lower,
                _ => Status::Upper,
            };
            self.values[variable] = 0.0;
            self.set_status(variable, status);
            self.add_to_column(variable, self.values[variable]);
        }
        self.factors.ftran(&mut self.column);
        self.move_basis(1.0);
        for position in 0..self.basis.len() {
            self.excesses[position] = excess(self.values[self.basis[position]], self.bounds[self.basis[position]]);
        }
        self.work += 3 * self.statuses.len() as u64;
    }

    pub(super) fn compute_duals(&mut self) {
        let cost = |variable: usize| self.costs[variable] + self.shifts[variable];
        self.inverse_row.reset(self.logicals.len());
        for (position, &variable) in self.basis.iter().enumerate().filter(|&(_, &variable)| cost(variable) != 0.0) {
            self.inverse_row.add(position, cost(variable));
        }
        self.factors.btran(&mut self.inverse_row);
        self.duals.fill(0.0);
        self.inverse_row.for_each(|position, dual| self.duals[self.factors.row_at(position)] = dual);
        for (variable, reduced) in self.reduced_costs.iter_mut().enumerate() {
            let earns = || {
                self.columns.line(variable).iter().map(|&(row, entry)| entry * self.duals[row as usize]).sum::<f64>()
            };
            *reduced = if self.statuses[variable] == Status::Basic { 0.0 } else { cost(variable) - earns() };
        }
        self.work += 2 * self.columns.nonzeros() as u64;
    }

    /// Puts a variable at a bound, or into the basis at its present value.
    #[inline]
    fn set_status(&mut self, variable: usize, status: Status) {
        let (lower, upper) = self.bounds[variable];
        let (value, freedom) = match status {
            Status::Basic => (self.values[variable], 0.0),
            Status::Lower => (lower, 1.0),
            Status::Upper => (upper, -1.0),
        };
        self.statuses[variable] = status;
        self.values[variable] = value;
        self.freedom[variable] = if lower < upper { freedom } else { 0.0 };
    }

    #[inline]
    fn add_to_column(&mut self, variable: usize, times: f64) {
        if times != 0.0 {
            for &(row, entry) in self.columns.line(variable) {
                self.factors.add_in_row(&mut self.column, row as usize, times * entry);
            }
        }
    }

    /// Moves the basic variables as a `step` along `self.column` does.
    fn move_basis(&mut self, step: f64) {
        self.column.for_each(|position, entry| {
            let variable = self.basis[position];
            self.values[variable] -= step * entry;
            self.excesses[position] = excess(self.values[variable], self.bounds[variable]);
            self.work += 8;
        });
    }

    /// Takes back what was added to the costs. That of a fixed variable does no harm, and stays.
    pub(super) fn remove_shifts(&mut self) {
        let mut has_changed = false;
        for (shift, (lower, upper)) in self.shifts.iter_mut().zip(&self.bounds) {
            has_changed |= lower < upper && std::mem::take(shift) != 0.0;
        }
        if has_changed {
            self.compute_duals();
        }
    }

    /// Moves each of some nonbasic `variables` to its other bound, and the basic ones with them. It uses `self.column`.
    pub(super) fn flip(&mut self, variables: &[usize]) {
        self.column.reset(self.rows());
        for &variable in variables {
            let before = self.values[variable];
            self.set_status(
                variable,
                if self.statuses[variable] == Status::Lower { Status::Upper } else { Status::Lower },
            );
            self.add_to_column(variable, self.values[variable] - before);
        }
        self.factors.ftran(&mut self.column);
        self.move_basis(1.0);
    }

    /// How far apart a variable's bounds are.
    pub(super) fn range(&self, variable: usize) -> f64 {
        self.bounds[variable].1 - self.bounds[variable].0
    }

    pub(super) fn compute_column(&mut self, variable: usize) {
        self.column.reset(self.rows());
        self.add_to_column(variable, 1.0);
        self.factors.ftran(&mut self.column);
    }

    /// The row of the tableau at a `position`, among the variables that can move.
    pub(super) fn compute_row(&mut self, position: usize) {
        self.inverse_row.reset(self.rows());
        self.inverse_row.add(position, 1.0);
        self.factors.btran(&mut self.inverse_row);
        let mut touched = 0;
        self.inverse_row.for_each(|position, weight| {
            let entries = self.by_row.line(self.factors.row_at(position));
            self.sums.subtract(-weight, entries);
            touched += entries.len();
        });
        self.row.clear();
        self.sums.drain(|variable, entry| {
            if entry * self.freedom[variable] != 0.0 {
                self.row.push((variable, entry));
            }
        });
        self.work += (2 * touched + 6 * self.row.len() + self.basis.len()) as u64;
    }

    /// The entry of the last row for a variable.
    fn in_row(&self, variable: usize) -> f64 {
        self.row.binary_search_by_key(&variable, |entry| entry.0).map_or(0.0, |index| self.row[index].1)
    }

    /// Whether the pivot came out the same by its row and by its column.
    pub(super) fn is_accurate(&self, position: usize, entering: usize) -> bool {
        let pivot = self.column.get(position);
        (pivot - self.in_row(entering)).abs() < 1e-6 * pivot.abs()
    }

    /// Moves `entering` by `step`, and puts it in the place of the variable at a `position`, which has `reached` a bound.
    pub(super) fn pivot(&mut self, position: usize, entering: usize, step: f64, reached: Status) {
        let dual_step = self.reduced_costs[entering] / self.in_row(entering);
        for &(variable, entry) in &self.row {
            self.reduced_costs[variable] -= dual_step * entry;
        }
        self.values[entering] += step;
        self.move_basis(step);
        let leaving = std::mem::replace(&mut self.basis[position], entering);
        self.reduced_costs[entering] = 0.0;
        self.reduced_costs[leaving] = -dual_step;
        self.set_status(entering, Status::Basic);
        self.set_status(leaving, reached);
        self.excesses[position] = excess(self.values[entering], self.bounds[entering]);
        self.factors.update(position, &self.column);
        self.pivots += 1;
        if self.factors.is_stale() {
            self.refresh();
        }
    }
}

#[inline]
fn excess(value: f64, (lower, upper): (f64, f64)) -> f64 {
    crate::kernels::max(value - upper, 0.0) + crate::kernels::min(value - lower, 0.0)
}
