//! What a program would gain if its outputs were final.

use keyloom_compiler::{Executable, Graph, Program, Strategy};

use crate::{compile_to_fit, cost};

/// The cycles with every output final, if that saves at least a third of these `cycles`.
pub(crate) fn cycles_if_final(graph: &Graph, executable: &Executable, cycles: u64) -> Option<u64> {
    let mut changed = graph.clone();
    graph
        .outputs()
        .for_each(|name| changed.set_final(name, true));
    if graph.outputs().all(|name| graph.is_final(name)) {
        return None;
    }
    let program = changed.program(executable.program().params()).ok()?;
    let highest = |program: &Program| program.inputs().map(|(_, shape)| shape.level).max();
    // With no level to drop, compiling again would only take time.
    if highest(&program) >= highest(executable.program()) {
        return None;
    }
    let faster = compile_to_fit(&program, executable.hardware(), Strategy::Adaptive).ok()?;
    Some(cost(&faster).ok()?.cycles).filter(|&fewer| 3 * fewer <= 2 * cycles)
}
