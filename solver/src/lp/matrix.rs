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
    #[inline]
    pub fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        entries.into_iter().for_each(|(index, value)| self.add(index, value));
        self.end_line();
    }

    /// Adds an entry to the line being built, unless it is zero.
    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        if value != 0.0 {
            self.entries.push((index as u32, value));
        }
    }

    pub fn end_line(&mut self) {
        self.ends.push(self.entries.len() as u32);
    }

    /// Replaces each entry's index by its new one.
    pub fn renumber(&mut self, new: &[u32]) {
        for (index, _) in &mut self.entries {
            *index = new[*index as usize];
        }
    }

    /// Moves `(line, index, value)` entries into lines that are already there.
    pub fn insert(&mut self, late: &mut Vec<(usize, usize, f64)>) {
        late.sort_by_key(|entry| entry.0);
        let mut merged =
            Self { ends: Vec::with_capacity(self.lines()), entries: Vec::with_capacity(self.nonzeros() + late.len()) };
        let mut late = late.drain(..).peekable();
        for line in 0..self.lines() {
            merged.entries.extend_from_slice(self.line(line));
            merged.push(
                std::iter::from_fn(|| late.next_if(|entry| entry.0 == line)).map(|(_, index, value)| (index, value)),
            );
        }
        *self = merged;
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
