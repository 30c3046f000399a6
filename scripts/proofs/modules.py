"""What is proved of the control modules, and the faults that each proof must find."""

from dataclasses import dataclass, field

# The kinds of lane, on few units: no control module's behaviour depends on their number.
HARDWARE = {
    "narrow": "units = 4\n",
    "two-cores": "units = 4\ncores = 2\n",
    "wide": 'units = 4\nword = "wide"\n',
    "converting": "units = 8\ncores = 2\nconverter = true\n",
    "wide-converting": 'units = 8\nword = "wide"\nconverter = true\n',
}


@dataclass(frozen=True)
class Fault:
    """Replaces text in the file of a module, or else in that of the proof's top."""

    sound: str
    broken: str
    module: str | None = None


@dataclass(frozen=True)
class Module:
    """The assertions in `top` and below hold, given what `top` itself assumes.

    What the instances in it assume is proved too. The queues in `unchecked` are an exception:
    their contracts are left out, and their memories may hold anything.
    """

    top: str
    faults: list[Fault]
    parameters: dict[str, int] = field(default_factory=dict)
    hardware: str = "narrow"
    unchecked: list[str] = field(default_factory=list)
    # Cycles in the induction, which must cover the registers that no assertion speaks of.
    depth: int = 4
    # Other values for constants of keyloom_pkg.
    constants: dict[str, int] = field(default_factory=dict)

    @property
    def name(self) -> str:
        values = [f"{name}={value}" for name, value in self.parameters.items()]
        return " ".join([self.top, self.hardware, *values])


FIFO = [
    Fault("if (load_stage && stored) read_q", "if (stored) read_q"),
    Fault("staged_valid_q <= stored;", "staged_valid_q <= stored || push_i;"),
    Fault("if (load_output) data_o <= staged_q;", "data_o <= staged_q;"),
]
QUEUE = [Fault("valid && !take_i && behind", "valid && behind"), Fault(" && behind == '0", "")]
READS = [
    Fault(" && !taken[bank_t'(store_i.row)]", ""),
    Fault("permute_grant_o ? permute_i.row", "permute_i.valid ? permute_i.row"),
]
WRITES = [Fault("!taken[bank_t'(load_row_i)]", "!computing[bank_t'(load_row_i)]")]
SKEWS = [
    Fault(".Cycles(StepToRead - operand)", ".Cycles(StepToRead)"),
    Fault("StepToBooking - 1)) u_y0_row", "StepToBooking)) u_y0_row"),
]
PASSES = {
    "narrow": SKEWS,
    "two-cores": [Fault("last_q && !must_pause", "last_q")],
    "wide": SKEWS[:1],
    "converting": SKEWS[:1],
    "wide-converting": SKEWS[:1],
}
CONVERTER_READS = [Fault("assign asked = taken | ", "assign asked = ")]
CONVERTER_WRITES = [Fault("convert_i.valid && !load_want_i &&", "convert_i.valid &&")]
PAGES = [
    Fault("filled_q <= read_grant_i && read_ends_row", "filled_q <= read_o.valid && read_ends_row"),
    Fault("(!access_o.valid || grant_i)", "1'b1", "keyloom_conversion_walker"),
]
# The scheduler's count of conversions keeps these from overflowing.
CONVERTER_QUEUES = ["u_to_step", "u_to_write"]
DECODER = [Fault("(first & 18'(mask) &", "(first & 18'(mask >> 1) &", "keyloom_pkg")]
# Both of a pass's writes wait this long for the units, and the induction must span that wait.
SHORT_WAIT = {"StepToBooking": 3}
AXI = [
    Fault("advance = !valid_o || ready_i", "advance = queued || ready_i", "keyloom_axi_address"),
    Fault(".pop_i  (w_ready_i)", ".pop_i  (w_ready_i || aw_ready_i)"),
]
CONTROL = [
    Fault("b_valid_q ? !b_ready_i : write", "write"),
    Fault("if (read) r_data_o <= read_data;", "r_data_o <= read_data;"),
    Fault("start_q && !running_q;", "start_q;"),
]
# The engines' credits keep the port's queues from overflowing, which only simulation checks.
PORT_QUEUES = ["u_requests", "u_kinds", "u_loaded", "u_stored"]

MODULES = [
    Module("keyloom_fifo", FIFO, {"Depth": 8}),
    *(Module("keyloom_fifo", FIFO[:1], {"Depth": depth}) for depth in (15, 19, 32)),
    *(Module("keyloom_block_fifo", FIFO[2:], {"Depth": depth}) for depth in (128, 256)),
    Module("keyloom_tally", [Fault("down_i && count_q == count_t'(1)", "down_i")], {"Limit": 15}),
    Module("keyloom_join", [Fault(" && !settling_q", "")], {"Limit": 15}, depth=5),
    Module("keyloom_queue", QUEUE),
    *(Module("keyloom_read_arbiter", READS, hardware=kind) for kind in ("narrow", "two-cores")),
    Module("keyloom_write_arbiter", WRITES),
    Module("keyloom_read_arbiter", CONVERTER_READS, hardware="converting"),
    Module("keyloom_write_arbiter", CONVERTER_WRITES, hardware="converting"),
    *(
        Module("keyloom_convert_engine", PAGES, hardware=kind, unchecked=CONVERTER_QUEUES)
        for kind in ("converting", "wide-converting")
    ),
    *(
        Module(top, faults, hardware=kind, depth=8, constants=SHORT_WAIT)
        for kind in HARDWARE
        for top, faults in [("keyloom_compute_engine", PASSES[kind]), ("decoded_passes", DECODER)]
    ),
    *(Module("keyloom_axi_port", AXI, {"Fetches": on}, unchecked=PORT_QUEUES) for on in (0, 1)),
    Module("keyloom_control", CONTROL),
]
