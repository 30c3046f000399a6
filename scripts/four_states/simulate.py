"""Compiles kernel.v in the current folder with Icarus, and runs the test of surroundings.py."""

import sys

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

TOP = "keyloom_top"

runner = get_runner("icarus")
runner.build(sources=["kernel.v"], hdl_toplevel=TOP, build_dir=".", timescale=("1ns", "1ns"))
tests, failures = get_results(runner.test(test_module="surroundings", hdl_toplevel=TOP))
sys.exit(tests == 0 or failures > 0)
