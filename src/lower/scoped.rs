//! Nested scopes of local names.

use rustc_hash::FxHashMap;

use crate::source::Name;

/// A stack of bindings, in which binding, finding and leaving take constant time for each name.
pub struct Scoped<T> {
    entries: Vec<Entry<T>>,
    /// The index in `entries` of the innermost binding of each name.
    innermost: FxHashMap<Name, usize>,
}

struct Entry<T> {
    name: Name,
    value: T,
    /// The index of the binding that this one hides.
    shadows: Option<usize>,
}

impl<T> Default for Scoped<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), innermost: FxHashMap::default() }
    }
}

impl<T: Copy> Scoped<T> {
    /// The current height of the stack, to which it can later be restored.
    pub fn mark(&self) -> usize {
        self.entries.len()
    }

    pub fn bind(&mut self, name: Name, value: T) {
        let shadows = self.innermost.insert(name, self.entries.len());
        self.entries.push(Entry { name, value, shadows });
    }

    pub fn get(&self, name: Name) -> Option<T> {
        self.get_since(0, name)
    }

    /// The innermost binding of `name`, if it was made after `mark`.
    pub fn get_since(&self, mark: usize, name: Name) -> Option<T> {
        let &index = self.innermost.get(&name)?;
        (index >= mark).then(|| self.entries[index].value)
    }

    /// Those of the last hundred bindings that are not shadowed, oldest first. The limit keeps the
    /// cost of each hole and each suggestion constant.
    pub fn nearby(&self) -> impl DoubleEndedIterator<Item = (Name, T)> {
        (self.mark().saturating_sub(100)..self.mark()).filter_map(|index| {
            let Entry { name, value, .. } = self.entries[index];
            (self.innermost[&name] == index).then_some((name, value))
        })
    }

    /// Forgets what has been bound since `mark`.
    pub fn restore(&mut self, mark: usize) {
        while self.entries.len() > mark
            && let Some(Entry { name, shadows, .. }) = self.entries.pop()
        {
            match shadows {
                Some(earlier) => self.innermost.insert(name, earlier),
                None => self.innermost.remove(&name),
            };
        }
    }

    /// Forgets what has been bound since `mark`, and returns it.
    pub fn take(&mut self, mark: usize) -> Vec<T> {
        let values = self.entries[mark..].iter().map(|entry| entry.value).collect();
        self.restore(mark);
        values
    }
}
