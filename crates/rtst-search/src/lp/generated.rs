//! Rows or columns that join an LP one by one, and leave when they have been idle.

use std::sync::Arc;

/// Each entry has a number that stays its own.
#[derive(Debug)]
pub(crate) struct Generated<T: ?Sized> {
    entries: Vec<(usize, Arc<T>)>,
    count: usize,
}

impl<T: ?Sized> Default for Generated<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), count: 0 }
    }
}

impl<T: ?Sized> Clone for Generated<T> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), count: self.count }
    }
}

impl<T: ?Sized + PartialEq> Generated<T> {
    /// Adds `entry`, and says whether it is new.
    pub(crate) fn add(&mut self, entry: impl Into<Arc<T>>) -> bool {
        let entry = entry.into();
        let is_new = self.iter().all(|(_, known)| *known != *entry);
        if is_new {
            self.entries.push((self.count, entry));
            self.count += 1;
        }
        is_new
    }

    /// Adds each of `entries`, and says whether any is new.
    pub(crate) fn add_all(&mut self, entries: impl IntoIterator<Item = impl Into<Arc<T>>>) -> bool {
        entries.into_iter().map(|entry| self.add(entry)).filter(|&is_new| is_new).count() > 0
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (usize, &T)> {
        self.entries.iter().map(|(number, entry)| (*number, &**entry))
    }

    pub(crate) fn get(&self, number: usize) -> Option<&T> {
        let at = self.entries.binary_search_by_key(&number, |entry| entry.0).ok()?;
        Some(&self.entries[at].1)
    }

    pub(crate) fn retain(&mut self, mut keep: impl FnMut(usize, &T) -> bool) {
        self.entries.retain(|(number, entry)| keep(*number, entry));
    }

    /// Drops those whose numbers are not in use, but for the `spare` newest of them. It says whether
    /// any went.
    pub(crate) fn thin(&mut self, is_used: impl Fn(usize) -> bool, spare: usize) -> bool {
        let idle = self.iter().filter(|&(number, _)| !is_used(number)).count();
        let mut surplus = 0..idle.saturating_sub(spare);
        self.retain(|number, _| is_used(number) || surplus.next().is_none());
        idle > spare
    }
}
