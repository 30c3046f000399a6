//! What a slice connects to each input of its arithmetic, whichever of them the lane has.

use crate::dsl::Pipeline;

/// A field of the control word that each lane takes from a register of its own.
pub(super) struct LaneCopy {
    pub name: String,
    pub bits: u32,
    pub source: String,
}

/// How a slice feeds its compute units.
pub(super) struct UnitPorts {
    /// Each input's port, with the slice's signal for it.
    pub connections: Vec<(String, String)>,
    pub copies: Vec<LaneCopy>,
}

pub(super) fn of_unit(unit: &Pipeline) -> UnitPorts {
    let mut copies = Vec::new();
    let connect = |(port, bits): (&str, u32)| {
        let field = |word: &str| match port {
            "factor" => format!("{bits}'({word}.core[0].factor)"),
            "factor_source" => format!("{bits}'({word}.core[0].source)"),
            "second_factor" => format!("{bits}'({word}.core[1].factor)"),
            "second_source" => format!("{bits}'({word}.core[1].source)"),
            field => format!("{word}.{field}"),
        };
        let signal = match port {
            "b" => "operands[0]".to_owned(),
            "a" => "operands[1]".to_owned(),
            "e" => "operands[2]".to_owned(),
            "c" => "factors[0]".to_owned(),
            "d" => "factors[1]".to_owned(),
            _ if unit.shares(port) => field("unit_q"),
            _ => {
                let (name, source) = (format!("{port}_q"), field("control_i.unit"));
                copies.push(LaneCopy {
                    name: name.clone(),
                    bits,
                    source,
                });
                name
            }
        };
        (format!("{port}_i"), signal)
    };
    let connections = unit.inputs().map(connect).collect();
    UnitPorts {
        connections,
        copies,
    }
}

/// Each input's port of the converters, with their slice's signal for it.
pub(super) fn of_converter(converter: &Pipeline) -> Vec<(String, String)> {
    let connect = |(port, _): (&str, u32)| {
        let signal = match port.split_at(1) {
            ("x", digit) => format!("digits[{digit}]"),
            ("w", digit) => format!("control_q.sum.weights[{digit}]"),
            _ => format!("control_q.sum.{port}"),
        };
        (format!("{port}_i"), signal)
    };
    converter.inputs().map(connect).collect()
}
