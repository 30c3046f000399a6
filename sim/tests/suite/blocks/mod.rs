//! The core's blocks, each alone behind a wrapper that only flattens its ports.

mod gather_scatter;
mod permute;
mod reset_stretch;
mod scheduler;
mod scratchpad;

use keyloom_generator::{Design, Hardware};
use keyloom_sim::verilator::{Build, Model, Pin, PowerUp};

/// A wrapper, with its pins by name. Registers start with random contents.
struct Bench(Model);

impl Bench {
    fn new(hardware: &Hardware, wrapper: &str, seed: u64) -> Self {
        let mut sources = Design::generate(hardware).sources().to_vec();
        sources.push(("bench.sv".to_owned(), wrapper.to_owned()));
        let library = Build::new("bench", &sources).compile().unwrap();
        Self(library.instantiate(PowerUp::Random(seed)))
    }

    fn pin(&self, name: &str) -> Pin {
        self.0.pin(name).unwrap()
    }

    fn set(&mut self, name: &str, value: impl Into<u64>) {
        self.set_at(name, 0, value);
    }

    fn set_at(&mut self, name: &str, element: usize, value: impl Into<u64>) {
        self.0.set(self.pin(name).at(element), value.into());
    }

    fn set_bytes(&mut self, name: &str, element: usize, bytes: &[u8]) {
        self.0.set_bytes(self.pin(name).at(element), bytes);
    }

    fn get(&self, name: &str) -> u64 {
        self.get_at(name, 0)
    }

    fn get_at(&self, name: &str, element: usize) -> u64 {
        self.0.get(self.pin(name).at(element))
    }

    fn bytes(&self, name: &str, element: usize) -> &[u8] {
        self.0.bytes(self.pin(name).at(element))
    }

    fn is_high(&self, name: &str) -> bool {
        self.get(name) == 1
    }

    fn settle(&mut self) {
        self.0.settle();
    }

    fn tick(&mut self) {
        self.0.tick(self.pin("clk_i"));
        assert_eq!(self.0.take_failed_assertion(), None);
    }

    /// Holds the reset, and these inputs low, for as long as the core's own reset lasts.
    fn reset(&mut self, inputs: &[&str]) {
        inputs.iter().for_each(|name| self.set(name, false));
        self.set("rst_i", true);
        (0..32).for_each(|_| self.tick());
        self.set("rst_i", false);
    }
}
