//! Which die each part of the core belongs on.

use crate::Hardware;

/// An instance, by its path below `keyloom_core` with `/` between the levels, and its die.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// For example `u_lanes/gen_die[1].u_region`.
    pub path: String,
    /// Counted from the HBM's die.
    pub die: usize,
}

/// A `keyloom_crossing`, whose `tx_q` lies on one die and whose `rx_q` on the same or the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crossing {
    /// The instance's path below `keyloom_core`.
    pub path: String,
    /// The die of `tx_q`.
    pub from: usize,
    /// The die of `rx_q`.
    pub to: usize,
}

/// The place of everything in the core. What lies outside it goes on die 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Floorplan {
    /// The parts that lie on one die.
    pub placements: Vec<Placement>,
    /// The only paths between them.
    pub crossings: Vec<Crossing>,
}

impl Floorplan {
    /// The floorplan of this configuration.
    pub fn of(hardware: &Hardware) -> Self {
        let dies = hardware.die_lanes().len();
        // The middle die is one crossing from every lane.
        let hub = 1.min(dies - 1);
        let mut placements = vec![
            ("u_reset".to_owned(), 0),
            ("u_gather_scatter".to_owned(), 0),
            ("u_hub".to_owned(), hub),
            ("u_to_hub_near".to_owned(), 0),
            ("u_from_hub_near".to_owned(), 0),
        ];
        let mut crossings = vec![
            ("u_to_hub".to_owned(), 0, hub),
            ("u_from_hub".to_owned(), hub, 0),
        ];
        if hardware.lane().shares_factors {
            placements.push(("u_table_near".to_owned(), 0));
            crossings.push(("u_table".to_owned(), 0, hub));
        }
        for die in 0..dies {
            let path = |name: &str| format!("u_lanes/gen_die[{die}].{name}");
            let midway = die.min(hub);
            placements.extend([
                (path("u_region"), die),
                (path("u_load_near"), 0),
                (path("u_load_far"), midway),
                (path("u_store_far"), midway),
                (path("u_store_near"), 0),
            ]);
            crossings.extend([
                (path("u_control"), hub, die),
                (path("u_permute_in"), hub, die),
                (path("u_permute_out"), die, hub),
                (path("u_load_first"), 0, midway),
                (path("u_load_second"), midway, die),
                (path("u_store_first"), die, midway),
                (path("u_store_second"), midway, 0),
            ]);
        }
        Self {
            placements: placements
                .into_iter()
                .map(|(path, die)| Placement { path, die })
                .collect(),
            crossings: crossings
                .into_iter()
                .map(|(path, from, to)| Crossing { path, from, to })
                .collect(),
        }
    }
}
