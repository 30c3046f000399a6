//! The testbench of the whole kernel: a host on its control interface and HBM on its masters.
//! It touches nothing but the pins of `keyloom_top`.

mod control;
mod pins;
mod port;
mod run;
mod stalls;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use keyloom_generator::Hardware;
use keyloom_input::Diagnostic;
use keyloom_machine::registers::port_name;

use self::pins::{ControlPins, MasterPins};
use self::port::{Memory, Port, Traffic};
use crate::DeviceError;
use crate::hbm::Storage;
use crate::verilator::{Model, Pin, PowerUp};

/// Vitis holds reset for at least this long.
const RESET_CYCLES: u32 = 16;

/// How the kernel's surroundings behave. The default is the HBM model, undisturbed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conditions {
    /// The seed of random stalls and latencies on every channel of every interface.
    pub stalls: Option<u64>,
    /// This read burst of each run, counting from 0 over all ports, gets an error response.
    pub failing_read: Option<u64>,
    /// The same for a write burst, whose data is then lost.
    pub failing_write: Option<u64>,
    /// A run is abandoned after this many cycles.
    pub cycle_limit: Option<u64>,
}

/// A simulated `keyloom_top` with its memory.
pub struct Kernel {
    hardware: Hardware,
    model: Model,
    clock: Pin,
    reset: Pin,
    interrupt: Pin,
    control: ControlPins,
    ports: Vec<(MasterPins, Port)>,
    memory: Memory,
    host_stalls: Option<fastrand::Rng>,
    /// Rising edges so far.
    cycle: u64,
    /// The edge at which the interrupt rose, and what was unfinished then.
    interrupted: Option<(u64, Option<String>)>,
    /// Ends a run when it is set.
    pub(crate) stop: Arc<AtomicBool>,
}

impl Kernel {
    /// Connects to a model of `keyloom_top`, and resets it. `power_up` applies to HBM.
    pub fn new(hardware: &Hardware, model: Model, power_up: PowerUp) -> Result<Self, DeviceError> {
        let port = |index| {
            let pins = MasterPins::find(&model, &port_name(index))?;
            Ok((pins, Port::new(model.bits(pins.rdata), Vec::new())))
        };
        let mut kernel = Self {
            hardware: hardware.clone(),
            clock: model.pin("ap_clk")?,
            reset: model.pin("ap_rst_n")?,
            interrupt: model.pin("interrupt")?,
            control: ControlPins::find(&model, "s_axi_control")?,
            ports: (0..hardware.ports())
                .map(port)
                .collect::<Result<_, DeviceError>>()?,
            model,
            memory: Memory {
                storage: Storage::new(power_up),
                conditions: Conditions::default(),
                traffic: Traffic::default(),
            },
            host_stalls: None,
            cycle: 0,
            interrupted: None,
            stop: Arc::default(),
        };
        kernel.reset();
        Ok(kernel)
    }

    /// The configuration that the testbench was connected for.
    pub fn hardware(&self) -> &Hardware {
        &self.hardware
    }

    /// Resets the kernel and the interconnect, even in mid-run. HBM keeps its contents.
    pub fn reset(&mut self) {
        self.control.idle(&mut self.model);
        for (pins, port) in &mut self.ports {
            port.reset();
            pins.drive(&mut self.model, port, &self.memory.storage);
        }
        self.model.set(self.reset, 0);
        for _ in 0..RESET_CYCLES {
            self.model.tick(self.clock);
        }
        self.model.set(self.reset, 1);
        self.set_conditions(self.memory.conditions);
    }

    /// Changes the surroundings from now on.
    pub fn set_conditions(&mut self, conditions: Conditions) {
        self.memory.conditions = conditions;
        self.host_stalls = conditions.stalls.map(fastrand::Rng::with_seed);
        for (_, port) in &mut self.ports {
            port.set_stalls(self.host_stalls.as_mut().map(fastrand::Rng::fork));
        }
    }

    /// HBM, as the host reaches it over PCIe.
    pub fn storage(&mut self) -> &mut Storage {
        &mut self.memory.storage
    }

    /// The addresses of the pseudo-channels that a port is linked to.
    pub fn reach(&self, port: usize) -> Range<u64> {
        let bytes = self.hardware.port_bytes();
        port as u64 * bytes..(port as u64 + 1) * bytes
    }

    /// Names the only addresses that a port may touch, which must lie within its reach.
    pub fn set_buffers(
        &mut self,
        port: usize,
        buffers: Vec<Range<u64>>,
    ) -> Result<(), DeviceError> {
        let reach = self.reach(port);
        if let Some(stray) = buffers
            .iter()
            .find(|buffer| buffer.start < reach.start || buffer.end > reach.end)
        {
            return Err(Diagnostic::new(format!(
                "{} is not linked to {stray:#x?}",
                port_name(port)
            ))
            .into());
        }
        self.ports[port].1.buffers = buffers;
        Ok(())
    }

    /// The level of the `interrupt` pin.
    pub fn interrupt(&self) -> bool {
        self.model.get(self.interrupt) == 1
    }

    /// Lets cycles pass.
    pub fn advance(&mut self, cycles: u64) -> Result<(), DeviceError> {
        (0..cycles).try_for_each(|_| {
            self.fall();
            self.rise()
        })
    }

    /// The first half of a cycle. Afterwards every pin stands as the next edge will see it.
    fn fall(&mut self) {
        for (pins, port) in &mut self.ports {
            pins.drive(&mut self.model, port, &self.memory.storage);
        }
        self.model.set(self.clock, 0);
        self.model.settle();
    }

    fn rise(&mut self) -> Result<(), DeviceError> {
        for (index, (pins, port)) in self.ports.iter_mut().enumerate() {
            let outcome = pins
                .sample(&self.model)
                .and_then(|request| port.step(&request, &mut self.memory));
            if let Err(rule) = outcome {
                return Err(self.breach(&port_name(index), &rule));
            }
        }
        self.model.set(self.clock, 1);
        self.model.settle();
        if let Some(place) = self.model.take_failed_assertion() {
            let cycle = self.cycle;
            return Err(DeviceError::Assertion(format!("{place} in cycle {cycle}")));
        }
        self.cycle += 1;
        if self.interrupted.is_none() && self.interrupt() {
            self.interrupted = Some((self.cycle, self.unfinished()));
        }
        Ok(())
    }

    /// The first port with a transfer under way, and what it has.
    fn unfinished(&self) -> Option<String> {
        let mut ports = self.ports.iter().enumerate();
        ports.find_map(|(index, (_, port))| {
            Some(format!("{} has {}", port_name(index), port.unfinished()?))
        })
    }

    fn breach(&self, interface: &str, rule: &str) -> DeviceError {
        DeviceError::Protocol(format!("on {interface} in cycle {}, {rule}", self.cycle))
    }
}
