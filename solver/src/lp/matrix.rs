//! A sparse matrix, stored one line after another. The lines may be its columns or its rows.

#[derive(Clone, Default)]
pub(super) struct Matrix {
    /// Where each line's entries end.
    ends: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Matrix {
    pub fn lines(&self) -> usize {
        self.ends.len()
    }

    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }

    /// A line's `(index, value)` pairs.
    #[inline]
    pub fn line(&self, line: usize) -> &[(u32, f64)] {
        let start = line.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.entries[start as usize..self.ends[line] as usize]
    }

    /// Adds a line, less its zeros.
    pub fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        let nonzero = entries.into_iter().filter(|entry| entry.1 != 0.0);
        self.entries.extend(nonzero.map(|(index, value)| (index as u32, value)));
        self.ends.push(self.entries.len() as u32);
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.entries.clear();
    }

    /// Becomes the transpose of the `chosen` lines of `other`, whose indices are below `width`.
    pub fn transpose(&mut self, other: &Self, chosen: impl Iterator<Item = usize> + Clone, width: usize) {
        self.ends.clear();
        self.ends.resize(width, 0);
        chosen.clone().flat_map(|line| other.line(line)).for_each(|&(index, _)| self.ends[index as usize] += 1);
        // Each line's end begins at its start, and moves on as the line fills.
        let mut total = 0;
        self.ends.iter_mut().for_each(|end| total += std::mem::replace(end, total));
        self.entries.resize(total as usize, (0, 0.0));
        for line in chosen {
            for &(index, value) in other.line(line) {
                let end = &mut self.ends[index as usize];
                self.entries[*end as usize] = (line as u32, value);
                *end += 1;
            }
        }
    }
}
