//! A linear program with a basis, and the steps that the primal and the dual simplex method share.

use super::factors::Factors;
use super::matrix::Matrix;

/// A value may pass its bound by this much, and a reduced cost may have the wrong sign by this much.
pub(super) const TOLERANCE: f64 = 1e-9;
/// A smaller entry is never a pivot.
pub(super) const LEAST_PIVOT: f64 = 1e-7;

/// Where a variable stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum State {
    Basic,
    #[default]
    Lower,
    Upper,
}

/// How a solve ended.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ending {
    Optimal,
    /// These weights on the rows seem to add up to a contradiction: Farkas's certificate, up to its sign.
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
    logicals: Vec<usize>,
    costs: Vec<f64>,
    pub(super) bounds: Vec<(f64, f64)>,
    pub(super) states: Vec<State>,
    pub(super) values: Vec<f64>,
    /// What the dual method has added to each cost, so that it could start.
    pub(super) shifts: Vec<f64>,
    pub(super) reduced_costs: Vec<f64>,
    duals: Vec<f64>,
    /// For each row, the variable that is basic in it.
    pub(super) basis: Vec<usize>,
    pub(super) factors: Factors,
    /// Whether `basis` and `factors` agree with `states`.
    is_factorised: bool,
    /// The entering variable's column of the tableau, by row.
    pub(super) column: Vec<f64>,
    /// The leaving variable's row of the basis's inverse, and of the tableau. The second is zero outside `in_row`.
    pub(super) inverse_row: Vec<f64>,
    pub(super) row: Vec<f64>,
    pub(super) in_row: Vec<usize>,
    pub(super) pivots: usize,
    /// About how many numbers all solves have touched.
    pub work: u64,
}

impl Lp {
    /// Adds a row whose sum must lie from `least` to `most`, and returns its number.
    pub fn add_row(&mut self, least: f64, most: f64, logical: State) -> usize {
        let row = self.logicals.len();
        let variable = self.add_column(0.0, (-most, -least), [(row, 1.0)], logical);
        self.logicals.push(variable);
        self.is_factorised = false;
        row
    }

    /// Adds a variable, at least one of whose `bounds` is finite, and returns its number. Any states are a valid start.
    pub fn add_column(
        &mut self,
        cost: f64,
        bounds: (f64, f64),
        entries: impl IntoIterator<Item = (usize, f64)>,
        state: State,
    ) -> usize {
        self.columns.push(entries);
        self.costs.push(cost);
        self.bounds.push(bounds);
        self.states.push(state);
        self.values.push(0.0);
        self.is_factorised &= state != State::Basic;
        self.costs.len() - 1
    }

    pub fn set_cost(&mut self, variable: usize, cost: f64) {
        self.costs[variable] = cost;
    }

    pub fn rows(&self) -> usize {
        self.logicals.len()
    }

    pub fn value(&self, variable: usize) -> f64 {
        self.values[variable]
    }

    pub fn state(&self, variable: usize) -> State {
        self.states[variable]
    }

    /// The state of a row's logical variable.
    pub fn row_state(&self, row: usize) -> State {
        self.states[self.logicals[row]]
    }

    /// Zero for a variable that is newer than the last solve.
    pub fn reduced_cost(&self, variable: usize) -> f64 {
        self.reduced_costs.get(variable).copied().unwrap_or(0.0)
    }

    /// For each row, how fast the objective rises with the row's sum.
    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    pub fn objective(&self) -> f64 {
        self.costs.iter().zip(&self.values).map(|(cost, value)| cost * value).sum()
    }

    /// Brings all that is derived up to date with the rows, columns and costs.
    pub(super) fn prepare(&mut self) {
        let (rows, variables) = (self.rows(), self.costs.len());
        if self.columns_in_rows != variables {
            self.by_row.transpose(&self.columns, 0..variables, rows);
            self.columns_in_rows = variables;
        }
        for vector in [&mut self.values, &mut self.shifts, &mut self.reduced_costs, &mut self.row] {
            vector.clear();
            vector.resize(variables, 0.0);
        }
        [&mut self.duals, &mut self.column, &mut self.inverse_row].into_iter().for_each(|it| it.resize(rows, 0.0));
        self.in_row.clear();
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
        let wanted: Vec<usize> = (0..self.states.len()).filter(|&it| self.states[it] == State::Basic).collect();
        let pivoted = self.factors.factorise(&self.columns, &wanted, self.logicals.len());
        self.basis = pivoted.iter().zip(&self.logicals).map(|(column, &logical)| column.unwrap_or(logical)).collect();
        wanted.iter().for_each(|&variable| self.states[variable] = State::Lower);
        self.basis.iter().for_each(|&variable| self.states[variable] = State::Basic);
        self.is_factorised = true;
        self.work += 20 * self.factors.size() as u64;
    }

    fn compute_values(&mut self) {
        self.column.fill(0.0);
        for (variable, state) in self.states.iter_mut().enumerate().filter(|(_, state)| **state != State::Basic) {
            let (lower, upper) = self.bounds[variable];
            let at_upper = lower.is_infinite() || (*state == State::Upper && upper.is_finite());
            let value;
            (*state, value) = if at_upper { (State::Upper, upper) } else { (State::Lower, lower) };
            self.values[variable] = value;
            if value != 0.0 {
                self.columns.line(variable).iter().for_each(|&(row, a)| self.column[row as usize] -= a * value);
            }
        }
        self.factors.ftran(&mut self.column);
        self.basis.iter().zip(&self.column).for_each(|(&variable, &value)| self.values[variable] = value);
    }

    pub(super) fn compute_duals(&mut self) {
        let cost = |variable: usize| self.costs[variable] + self.shifts[variable];
        self.duals.iter_mut().zip(&self.basis).for_each(|(dual, &variable)| *dual = cost(variable));
        self.factors.btran(&mut self.duals);
        for (variable, reduced) in self.reduced_costs.iter_mut().enumerate() {
            let earns =
                || self.columns.line(variable).iter().map(|&(row, a)| a * self.duals[row as usize]).sum::<f64>();
            *reduced = if self.states[variable] == State::Basic { 0.0 } else { cost(variable) - earns() };
        }
        self.work += (2 * self.columns.nonzeros() + self.factors.size()) as u64;
    }

    /// The way that a variable can move: 1 up from its lower bound, −1 down from its upper, 0 if it is basic or fixed.
    #[inline]
    pub(super) fn freedom(&self, variable: usize) -> f64 {
        match self.states[variable] {
            _ if self.bounds[variable].0 == self.bounds[variable].1 => 0.0,
            State::Basic => 0.0,
            State::Lower => 1.0,
            State::Upper => -1.0,
        }
    }

    pub(super) fn compute_column(&mut self, variable: usize) {
        self.column.fill(0.0);
        self.columns.line(variable).iter().for_each(|&(row, entry)| self.column[row as usize] = entry);
        self.factors.ftran(&mut self.column);
    }

    pub(super) fn compute_row(&mut self, row: usize) {
        self.inverse_row.fill(0.0);
        self.inverse_row[row] = 1.0;
        self.factors.btran(&mut self.inverse_row);
        self.in_row.iter().for_each(|&variable| self.row[variable] = 0.0);
        let mut touched = 0;
        for (other, &weight) in self.inverse_row.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
            self.by_row.line(other).iter().for_each(|&(variable, a)| self.row[variable as usize] += weight * a);
            touched += self.by_row.line(other).len();
        }
        // Writing every variable and keeping some needs no branch.
        self.in_row.resize(self.row.len(), 0);
        let mut kept = 0;
        for (variable, &entry) in self.row.iter().enumerate() {
            self.in_row[kept] = variable;
            kept += usize::from(entry != 0.0);
        }
        self.in_row.truncate(kept);
        self.work += (touched + 6 * kept + 2 * self.row.len() + 6 * self.rows() + 2 * self.factors.size()) as u64;
    }

    /// Whether the pivot came out the same by its row and by its column.
    pub(super) fn is_accurate(&self, row: usize, entering: usize) -> bool {
        (self.column[row] - self.row[entering]).abs() <= 1e-6 * self.column[row].abs()
    }

    /// Moves `entering` by `step`, and the basic variables with it.
    pub(super) fn move_by(&mut self, entering: usize, step: f64) {
        self.values[entering] += step;
        self.basis.iter().zip(&self.column).for_each(|(&variable, entry)| self.values[variable] -= step * entry);
    }

    /// Puts `entering` in the place of the variable that is basic in `row`, which has reached the bound `reached`.
    pub(super) fn pivot(&mut self, row: usize, entering: usize, reached: State) {
        let dual_step = self.reduced_costs[entering] / self.row[entering];
        self.in_row.iter().for_each(|&variable| self.reduced_costs[variable] -= dual_step * self.row[variable]);
        let leaving = std::mem::replace(&mut self.basis[row], entering);
        (self.reduced_costs[entering], self.reduced_costs[leaving]) = (0.0, -dual_step);
        (self.states[entering], self.states[leaving]) = (State::Basic, reached);
        self.values[leaving] = if reached == State::Upper { self.bounds[leaving].1 } else { self.bounds[leaving].0 };
        self.factors.update(row, &self.column);
        self.pivots += 1;
        if self.factors.is_stale() {
            self.refresh();
        }
    }
}
