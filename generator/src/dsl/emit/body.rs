//! The statements of a module, stage by stage.

use super::expression::{Scope, range};
use crate::dsl::balance::{Signal, hull};
use crate::dsl::graph::Op;

const LINE_WIDTH: usize = 100;

pub(super) struct Body<'s> {
    scope: &'s Scope<'s>,
    lines: Vec<String>,
}

impl<'s> Body<'s> {
    pub fn of(scope: &'s Scope<'s>) -> Self {
        let lines = Vec::new();
        let mut body = Self { scope, lines };
        let is_port = |signal: &Signal| signal.delay == 0 && scope.node(signal).op == Op::Input;
        let signals: Vec<_> = scope.own().iter().filter(|s| !is_port(s)).collect();
        for stage in signals.chunk_by(|a, b| a.stage == b.stage) {
            body.stage(stage);
        }
        body.connect_earlier_values();
        body
    }

    pub fn with_outputs(mut self) -> Self {
        let pipeline = self.scope.pipeline;
        self.lines.push(String::new());
        for (name, bits) in &pipeline.graph.outputs {
            let value = self.scope.bits(bits, pipeline.latency());
            self.lines.push(format!("assign {name}_o = {value};"));
        }
        self
    }

    /// Adds an instance of the module that `lane` describes for each lane.
    pub fn with_lanes(mut self, lane: &Scope<'_>) -> Self {
        let pipeline = self.scope.pipeline;
        let own_inputs = pipeline.graph.inputs().filter(|(_, node)| !node.shared);
        let inputs = own_inputs.map(|(id, _)| format!("{}_i", pipeline.names[id]));
        let outputs = pipeline.outputs().map(|(name, _)| format!("{name}_o"));
        let element = |port: String| format!(".{port}({port}[lane])");
        let tap = |tap: &Signal| {
            let source = self.scope.slice(tap.bits, tap.stage);
            format!(".{}({source})", lane.name(tap))
        };
        let connections: Vec<_> = (inputs.map(element))
            .chain(lane.taps().iter().map(tap))
            .chain(outputs.map(element))
            .collect();
        let instance = instance(&format!("{} u_lane", pipeline.name()), &connections);
        self.lines.extend([
            String::new(),
            "for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane".to_owned(),
            format!("  {}", instance.replace('\n', "\n  ")),
            "end".to_owned(),
        ]);
        self
    }

    pub fn finish(mut self) -> String {
        self.discard_unused_bits();
        let line = |line: &String| match line.as_str() {
            "" => "\n".to_owned(),
            _ => format!("  {line}\n"),
        };
        self.lines.iter().map(line).collect()
    }

    fn stage(&mut self, signals: &[&Signal]) {
        let title = format!("// Stage {}", signals[0].stage);
        self.lines.extend([String::new(), title]);
        let registers = || signals.iter().filter(|signal| signal.delay == 1);
        for signal in registers() {
            // Flip-flops are plentiful and LUTs are not, so short delays stay out of shift LUTs.
            self.declare("(* shreg_extract = \"no\" *) ", signal);
        }
        if registers().next().is_some() {
            self.lines
                .push("always_ff @(posedge clk_i) begin".to_owned());
            for signal in registers() {
                let previous = self.scope.slice(signal.bits, signal.stage - 1);
                let name = self.scope.name(signal);
                self.lines.push(format!("  {name} <= {previous};"));
            }
            self.lines.push("end".to_owned());
        }
        for signal in signals.iter().filter(|signal| signal.delay != 1) {
            if let (0, Some(note)) = (signal.delay, &self.scope.node(signal).note) {
                self.lines.push(format!("// = {note}"));
            }
            self.declare("", signal);
            self.lines.push(match self.scope.node(signal).op {
                Op::Skew(..0) if signal.delay == 0 => continue,
                _ if signal.delay > 0 => self.long_delay(signal),
                Op::Dsp {
                    shifted, subtracts, ..
                } => self.dsp(signal, shifted, subtracts),
                _ => self.assignment(signal),
            });
        }
    }

    /// Values of earlier inputs are in later stages, which must be declared first.
    fn connect_earlier_values(&mut self) {
        let looks_back = |signal: &&Signal| {
            signal.delay == 0 && matches!(self.scope.node(signal).op, Op::Skew(..0))
        };
        let signals = self.scope.own().iter().filter(looks_back);
        let assignments: Vec<_> = signals.map(|signal| self.assignment(signal)).collect();
        if !assignments.is_empty() {
            self.lines
                .extend([String::new(), "// Values of earlier inputs".to_owned()]);
            self.lines.extend(assignments);
        }
    }

    fn assignment(&self, signal: &Signal) -> String {
        let (name, value) = (self.scope.name(signal), self.scope.logic(signal.bits.node));
        let is_long = name.len() + value.lines().next().map_or(0, str::len) + 13 > LINE_WIDTH;
        let space = if is_long { "\n      " } else { " " };
        format!("assign {name} ={space}{value};")
    }

    fn declare(&mut self, attribute: &str, signal: &Signal) {
        let (range, name) = (range(signal.bits), self.scope.name(signal));
        self.lines.push(format!("{attribute}logic {range}{name};"));
    }

    fn long_delay(&self, signal: &Signal) -> String {
        let (name, width, cycles) = (self.scope.name(signal), signal.bits.width, signal.delay);
        let source = self.scope.slice(signal.bits, signal.stage - cycles);
        instance(
            &format!("keyloom_long_delay #(.Width({width}), .Cycles({cycles})) u_{name}_delay"),
            &[format!(".data_i({source})"), format!(".data_o({name})")],
        )
    }

    fn dsp(&self, signal: &Signal, shifted: bool, subtracts: bool) -> String {
        let (id, name) = (signal.bits.node, self.scope.name(signal));
        let connect = |(index, port)| format!(".{port}_i({})", self.scope.operand(id, index));
        let ports = ["a", "b", "c", "cascade"].into_iter().enumerate();
        let connections: Vec<_> = ports
            .map(connect)
            .chain([format!(".p_o({name})")])
            .collect();
        let absorbs = |index| self.scope.pipeline.schedule.absorbed.contains(&(id, index));
        let options = [
            ("DelayA", absorbs(0)),
            ("DelayB", absorbs(1)),
            ("DelayC", absorbs(2)),
            ("ShiftCascade", shifted),
            ("Subtract", subtracts),
        ];
        let chosen = options.iter().filter(|option| option.1);
        let parameters = match chosen
            .map(|(name, _)| format!(".{name}(1)"))
            .collect::<Vec<_>>()
        {
            none if none.is_empty() => String::new(),
            some => format!("#({}) ", some.join(", ")),
        };
        instance(
            &format!("keyloom_dsp {parameters}u_{name}_dsp"),
            &connections,
        )
    }

    /// Lists the bits that nothing reads, so that a linter still reports any others.
    fn discard_unused_bits(&mut self) {
        let mut slices = Vec::new();
        for signal in self.scope.own().iter().chain(self.scope.taps()) {
            let mut unused = signal.unused();
            while unused != 0 {
                let without_lowest_run = unused & unused.wrapping_add(1 << unused.trailing_zeros());
                let run = hull(signal.bits.node, unused ^ without_lowest_run);
                slices.push(self.scope.slice(run, signal.stage));
                unused = without_lowest_run;
            }
        }
        if !slices.is_empty() {
            self.lines.extend([
                String::new(),
                "logic unused_bits;".to_owned(),
                format!("assign unused_bits = ^{{{}\n  }};", filled(&slices)),
            ]);
        }
    }
}

fn instance(head: &str, connections: &[String]) -> String {
    let connections = [&[".clk_i".to_owned()], connections].concat();
    format!("{head} ({}\n  );", filled(&connections))
}

/// A list with commas, on as few new lines as hold it.
fn filled(items: &[String]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() + 4 <= LINE_WIDTH => {
                *line += &format!(", {item}")
            }
            _ => lines.push(format!("\n      {item}")),
        }
    }
    lines.join(",")
}
