//! The order of a factorisation's pivots. To keep the factors sparse it takes singletons first, which cause no fill, and then
//! the shortest column and its shortest row, after Markowitz. It goes by the entries of the original columns, and ignores fill.

use super::matrix::Matrix;

pub(super) struct Order<'a> {
    columns: &'a Matrix,
    by_row: Matrix,
    /// For each column still waiting, its entries in rows that have no pivot yet.
    column_lengths: Vec<Option<u32>>,
    /// For each row, its entries in columns still waiting. Zero once it has a pivot.
    pub row_lengths: Vec<u32>,
    /// Columns by length. One that has since shrunk is still listed under its old lengths too.
    by_length: Vec<Vec<usize>>,
    singleton_rows: Vec<usize>,
}

impl<'a> Order<'a> {
    pub fn new(columns: &'a Matrix, wanted: &[usize], rows: usize) -> Self {
        let mut by_row = Matrix::default();
        by_row.transpose(columns, wanted.iter().copied(), rows);
        let mut column_lengths = vec![None; columns.lines()];
        let mut by_length = vec![Vec::new(); 2];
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
    pub fn next_column(&mut self) -> Option<(usize, Option<usize>)> {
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

    pub fn retire(&mut self, column: usize, pivot_row: Option<usize>) {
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
