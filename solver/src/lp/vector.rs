//! A vector that knows where its entries are, so that work on it takes time in proportion to their number.

/// An entry below this is rounding error.
pub(super) const NOISE: f64 = 1e-14;

#[derive(Default)]
pub(super) struct Vector {
    values: Vec<f64>,
    /// One bit for each entry that may not be zero.
    pattern: Vec<u64>,
}

impl Vector {
    /// Makes it so many zeros.
    pub fn reset(&mut self, length: usize) {
        if length == self.values.len() {
            self.drain(|_, _| {});
        } else {
            *self = Self { values: vec![0.0; length], pattern: vec![0; length.div_ceil(64)] };
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        self.values[index]
    }

    #[inline]
    pub fn add(&mut self, index: usize, amount: f64) {
        self.values[index] += amount;
        self.pattern[index / 64] |= 1 << (index % 64);
    }

    /// Takes `times` each of some entries from it.
    #[inline]
    pub fn subtract(&mut self, times: f64, entries: &[(u32, f64)]) {
        for &(index, entry) in entries {
            self.add(index as usize, -times * entry);
        }
    }

    /// Multiplies an entry by a `factor`, and returns the result. Noise becomes zero.
    #[inline]
    pub fn scale(&mut self, index: usize, factor: f64) -> f64 {
        let value = &mut self.values[index];
        *value = if value.abs() > NOISE { *value * factor } else { 0.0 };
        *value
    }

    /// Calls `visit` with each entry that is not zero, in order.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize, f64)) {
        for (word, &bits) in self.pattern.iter().enumerate() {
            for index in ones(word, bits) {
                if self.values[index] != 0.0 {
                    visit(index, self.values[index]);
                }
            }
        }
    }

    /// The same, and makes each of them zero.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(usize, f64)) {
        for (word, bits) in self.pattern.iter_mut().enumerate() {
            for index in ones(word, std::mem::take(bits)) {
                visit(index, std::mem::take(&mut self.values[index]));
            }
        }
    }

    /// Calls `step` with the index of each entry in ascending order, those that it adds on the way included.
    #[inline]
    pub fn sweep_up(&mut self, mut step: impl FnMut(&mut Self, usize)) {
        for word in 0..self.pattern.len() {
            let mut ahead = u64::MAX;
            while self.pattern[word] & ahead != 0 {
                let bit = (self.pattern[word] & ahead).trailing_zeros();
                ahead = (u64::MAX << bit) << 1;
                step(self, 64 * word + bit as usize);
            }
        }
    }

    /// The same in descending order.
    #[inline]
    pub fn sweep_down(&mut self, mut step: impl FnMut(&mut Self, usize)) {
        for word in (0..self.pattern.len()).rev() {
            let mut ahead = u64::MAX;
            while self.pattern[word] & ahead != 0 {
                let bit = (self.pattern[word] & ahead).ilog2();
                ahead = (1 << bit) - 1;
                step(self, 64 * word + bit as usize);
            }
        }
    }
}

/// The indices that one `word` of a pattern marks.
#[inline]
fn ones(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(64 * word + bit as usize)
    })
}
