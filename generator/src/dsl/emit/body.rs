//! The statements of a module, stage by stage.

use super::expression::{Scope, range};
use crate::dsl::balance::{Signal, hull};
use crate::dsl::graph::{Dsp, Op, dsp};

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
                Op::Dsp(slice) => self.dsp(signal, slice),
                Op::Copy if self.absorbs(signal, 0) => self.copy(signal),
                Op::Hold => self.hold(signal),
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

    fn absorbs(&self, signal: &Signal, operand: usize) -> bool {
        let absorbed = &self.scope.pipeline.schedule.absorbed;
        absorbed.contains(&(signal.bits.node, operand))
    }

    fn copy(&self, signal: &Signal) -> String {
        let (name, source) = (
            self.scope.name(signal),
            self.scope.operand(signal.bits.node, 0),
        );
        instance(
            &format!("keyloom_copy #(.Width({})) u_{name}", signal.bits.width),
            &[format!(".data_i({source})"), format!(".data_o({name})")],
        )
    }

    fn hold(&self, signal: &Signal) -> String {
        let [enable, value] = [0, 1].map(|index| self.scope.operand(signal.bits.node, index));
        let name = self.scope.name(signal);
        format!("always_ff @(posedge clk_i) if ({enable}) {name} <= {value};")
    }

    /// The wire for a slice's cascade output, and the slice.
    fn dsp(&self, signal: &Signal, slice: Dsp) -> String {
        let (id, name) = (signal.bits.node, self.scope.name(signal));
        let pipeline = self.scope.pipeline;
        let operands = |id: usize| &pipeline.graph.nodes[id].operands;
        let has_cascade =
            |id: usize| pipeline.graph.nodes[id].is_dsp() && !operands(id)[dsp::CASCADE].is_zero();
        let cascade = |id: usize| match pipeline.live.contains(&(id + 1)) && has_cascade(id + 1) {
            true => format!("{}_cascade", pipeline.names[id]),
            false => format!("unused_{}_cascade", pipeline.names[id]),
        };
        let connect = |(index, port)| {
            let value = match operands(id).get(index) {
                None => "'0".to_owned(),
                Some(_) if index == dsp::CASCADE && has_cascade(id) => cascade(id - 1),
                Some(_) => self.scope.operand(id, index),
            };
            format!(".{port}_i({value})")
        };
        let connections: Vec<_> = (dsp::PORTS.into_iter().enumerate().map(connect))
            .chain([
                format!(".p_o({name})"),
                format!(".cascade_o({})", cascade(id)),
            ])
            .collect();
        let options = [
            ("DelayA", self.absorbs(signal, 0)),
            ("DelayB", self.absorbs(signal, 1)),
            ("DelayC", self.absorbs(signal, 2)),
            ("Cascade", has_cascade(id)),
            ("ShiftCascade", slice.shifted),
            ("Subtract", slice.subtracts),
            ("PreAdd", slice.pre_adds),
            ("Accumulate", slice.accumulates),
        ];
        let chosen = options.iter().filter(|option| option.1);
        let parameters = match chosen
            .map(|(name, _)| format!(".{name}(1)"))
            .collect::<Vec<_>>()
        {
            none if none.is_empty() => String::new(),
            some => format!("#({}) ", some.join(", ")),
        };
        let head = format!("keyloom_dsp {parameters}u_{name}_dsp");
        format!(
            "logic [{}:0] {};\n  {}",
            dsp::P_BITS - 1,
            cascade(id),
            instance(&head, &connections)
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
