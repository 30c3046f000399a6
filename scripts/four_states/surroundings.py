"""A host and HBM for the kernel, from cocotbext-axi, and a watch for unknown values at its pins.

The run comes from the files that `--export` wrote, in the current folder.
"""

import json
import logging
import random
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge, RisingEdge
from cocotbext import axi  # type: ignore[import-untyped]

CONTROL = "s_axi_control"
RESET_CYCLES = 16
STALL_SHARE = 0.2

# From docs/registers.md.
STATUS = 0x208
FIRST_COUNTER = 0x400
# Every register up to the first port's pointer, a gap, the identity, the outcome and a counter.
READ_BEFORE_ANY_WRITE = [*range(0, 0x38, 4), 0x1F0, 0x200, STATUS, 0x20C, FIRST_COUNTER]
# The run's counters, and the first of each engine.
READ_AFTER_THE_RUN = [FIRST_COUNTER + 8 * index for index in (0, 1, 2, 3, 8, 16, 24, 32)]

# The payload of each channel that the kernel sends on, and the channels that it receives on.
MASTER_SENDS = {"AR": ["ADDR", "LEN"], "AW": ["ADDR", "LEN"], "W": ["DATA", "STRB", "LAST"]}
MASTER_RECEIVES = ["R", "B"]
CONTROL_SENDS = {"R": ["DATA", "RESP"], "B": ["RESP"]}
CONTROL_RECEIVES = ["AR", "AW", "W"]


async def watch(kernel: Any, ports: list[str], cycle_limit: int) -> None:
    """Checks the kernel's outputs after every rising edge, from the first."""
    sent = [(port, *channel) for port in ports for channel in MASTER_SENDS.items()]
    sent += [(CONTROL, *channel) for channel in CONTROL_SENDS.items()]
    payloads = {
        f"{interface}_{channel}VALID": [f"{interface}_{channel}{field}" for field in fields]
        for interface, channel, fields in sent
    }
    always_known = [f"{port}_{channel}READY" for port in ports for channel in MASTER_RECEIVES]
    always_known += [f"{CONTROL}_{channel}READY" for channel in CONTROL_RECEIVES]

    def known(pin: str, cycle: int) -> int:
        value = kernel[pin].value
        assert value.is_resolvable, f"{pin} is {value} in cycle {cycle}"
        return int(value)

    for cycle in range(cycle_limit):
        await RisingEdge(kernel.ap_clk)
        in_reset = not kernel.ap_rst_n.value
        await FallingEdge(kernel.ap_clk)
        for pin in always_known:
            known(pin, cycle)
        for valid in [*payloads, "interrupt"]:
            if known(valid, cycle):
                assert not in_reset, f"{valid} is high during reset, in cycle {cycle}"
                for pin in payloads.get(valid, []):
                    known(pin, cycle)
    raise AssertionError(f"the run has not ended after {cycle_limit} cycles")


def stalls(seed: str) -> Iterator[bool]:
    generator = random.Random(seed)
    while True:
        yield generator.random() < STALL_SHARE


def pairs(name: str) -> list[tuple[int, int]]:
    lines = (line.split() for line in Path(name).read_text().splitlines())
    return [(int(place, 16), int(value, 16)) for place, value in lines]


def connect_memory(kernel: Any, memory: dict[str, Any], beat_bytes: int) -> Any:
    """Gives a port a memory that holds its image, and stalls every channel at random."""
    bus = axi.AxiBus.from_prefix(kernel, memory["port"])
    ram = axi.AxiRam(bus, kernel.ap_clk, kernel.ap_rst_n, reset_active_level=False, size=1 << 40)
    for side, channels in [(ram.read_if, ["ar", "r"]), (ram.write_if, ["aw", "w", "b"])]:
        for channel in channels:
            getattr(side, f"{channel}_channel").set_pause_generator(
                stalls(memory["port"] + channel)
            )
    beat = 0
    for line in Path(memory["image"]).read_text().split():
        if line.startswith("@"):
            beat = int(line[1:], 16)
        else:
            ram.write(memory["base"] + beat * beat_bytes, bytes.fromhex(line)[::-1])
            beat += 1
    return ram


@cocotb.test()
async def no_unknown_leaves_the_kernel(kernel: Any) -> None:
    warnings.filterwarnings("ignore", category=DeprecationWarning, module="cocotbext")
    logging.getLogger(f"cocotb.{kernel._name}").setLevel(logging.WARNING)
    manifest = json.loads(Path("manifest.json").read_text())
    memories, beat_bytes = manifest["memories"], manifest["port_bits"] // 8

    kernel.ap_rst_n.value = 0
    rams = [connect_memory(kernel, memory, beat_bytes) for memory in memories]
    bus = axi.AxiLiteBus.from_prefix(kernel, CONTROL)
    host = axi.AxiLiteMaster(bus, kernel.ap_clk, kernel.ap_rst_n, reset_active_level=False)
    cocotb.start_soon(watch(kernel, [each["port"] for each in memories], manifest["cycle_limit"]))
    Clock(kernel.ap_clk, 4, "ns").start(start_high=False)
    await ClockCycles(kernel.ap_clk, RESET_CYCLES)
    kernel.ap_rst_n.value = 1

    for offset in READ_BEFORE_ANY_WRITE:
        await host.read_dword(offset)
    for offset, value in pairs("registers.hex"):
        await host.write_dword(offset, value)
    await RisingEdge(kernel.interrupt)

    checked = 0
    for memory, ram in zip(memories, rams):
        for beat, expected in pairs(memory["expected"]):
            found = int.from_bytes(
                ram.read(memory["base"] + beat * beat_bytes, beat_bytes), "little"
            )
            assert found == expected, f"beat {beat:x} of {memory['port']} is wrong: {found:x}"
            checked += 1
    assert checked > 0, "the run has no result to check"
    assert await host.read_dword(STATUS) == 0, "the run ended in a fault"
    cycles, *_ = [await host.read_dword(offset) for offset in READ_AFTER_THE_RUN]
    cocotb.log.info(f"After {cycles} cycles, {checked} beats are bit-exact.")
