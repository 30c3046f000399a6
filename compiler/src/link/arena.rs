//! Room in HBM.

use std::collections::BTreeMap;

use keyloom_machine::timing::BURST_ROWS;

/// A run of rows that one buffer register can name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Region {
    pub first_row: u64,
    pub rows: u32,
}

#[derive(Debug, Default)]
pub(super) struct Arena {
    end: u64,
    /// The first rows of the regions that were given back, by size.
    free: BTreeMap<u32, Vec<u64>>,
}

impl Arena {
    /// A region that nothing else ever uses, so that it can be filled before the run.
    pub fn take(&mut self, rows: u32) -> Region {
        let (first_row, rows) = (self.end, rows.next_multiple_of(BURST_ROWS));
        self.end += u64::from(rows);
        Region { first_row, rows }
    }

    /// A region that may have held something else.
    pub fn borrow(&mut self, rows: u32) -> Region {
        let mut large_enough = self.free.range_mut(rows..);
        let used = large_enough
            .find_map(|(&rows, starts)| starts.pop().map(|first_row| Region { first_row, rows }));
        used.unwrap_or_else(|| self.take(rows))
    }

    pub fn give_back(&mut self, region: Region) {
        self.free
            .entry(region.rows)
            .or_default()
            .push(region.first_row);
    }

    pub fn rows(&self) -> u64 {
        self.end
    }
}
