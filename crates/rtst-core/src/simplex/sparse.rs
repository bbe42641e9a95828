//! Sparse vectors stored one after another.

/// A list of sparse vectors: the rows or the columns of a matrix.
#[derive(Clone, Debug)]
pub(crate) struct Sparse {
    starts: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Default for Sparse {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl Sparse {
    pub(crate) fn with_room(vectors: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(vectors + 1);
        starts.push(0);
        Self { starts, entries: Vec::with_capacity(entries) }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn clear(&mut self) {
        self.starts.truncate(1);
        self.entries.clear();
    }

    /// Adds an entry to the vector that is being written.
    #[inline]
    pub(crate) fn push(&mut self, index: usize, value: f64) {
        self.entries.push((index as u32, value));
    }

    /// Ends the vector that is being written.
    #[inline]
    pub(crate) fn finish(&mut self) {
        self.starts.push(self.entries.len() as u32);
    }

    #[inline]
    pub(crate) fn get(&self, at: usize) -> &[(u32, f64)] {
        &self.entries[self.starts[at] as usize..self.starts[at + 1] as usize]
    }

    /// `dense += factor × vector`.
    #[inline]
    pub(crate) fn add_to(&self, at: usize, factor: f64, dense: &mut [f64]) {
        self.get(at).iter().for_each(|&(index, value)| dense[index as usize] += factor * value);
    }

    #[inline]
    pub(crate) fn dot(&self, at: usize, dense: &[f64]) -> f64 {
        self.get(at).iter().fold(0.0, |sum, &(index, value)| sum + value * dense[index as usize])
    }

    /// Makes `self` the transpose of `other`, whose indices are below `len`.
    pub(crate) fn transpose_from(&mut self, other: &Self, len: usize) {
        self.starts.clear();
        self.starts.resize(len + 2, 0);
        other.entries.iter().for_each(|&(index, _)| self.starts[index as usize + 2] += 1);
        (2..len + 2).for_each(|at| self.starts[at] += self.starts[at - 1]);
        self.entries.resize(other.entries.len(), (0, 0.0));
        for at in 0..other.len() {
            for &(index, value) in other.get(at) {
                let slot = &mut self.starts[index as usize + 1];
                self.entries[*slot as usize] = (at as u32, value);
                *slot += 1;
            }
        }
        self.starts.pop();
    }
}
