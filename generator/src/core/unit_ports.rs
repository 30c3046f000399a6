//! What a slice connects to each input of its compute units, whichever of them the lane has.

use crate::dsl::Pipeline;

/// Each input's port, with the slice's signal for it.
pub(super) fn connections(unit: &Pipeline) -> Vec<(String, String)> {
    let connect = |(port, bits): (&str, u32)| {
        let control = |field: &str| format!("{bits}'(control_q.unit.{field})");
        let signal = match port {
            "b" => "operands[0]".to_owned(),
            "a" => "operands[1]".to_owned(),
            "e" => "operands[2]".to_owned(),
            "c" => "factors[0]".to_owned(),
            "d" => "factors[1]".to_owned(),
            "factor" => control("core[0].factor"),
            "factor_source" => control("core[0].source"),
            "second_factor" => control("core[1].factor"),
            "second_source" => control("core[1].source"),
            field => format!("control_q.unit.{field}"),
        };
        (format!("{port}_i"), signal)
    };
    unit.inputs().map(connect).collect()
}
