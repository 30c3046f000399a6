"""Adapts Yosys's Verilog to Icarus, from standard input to standard output, keeping its meaning."""

import re
import sys

# Each `always @*` reads such a flag, so that its first value makes them all run at time 0.
# Where SystemVerilog is on, only an assignment does that, and a declaration does not.
START_FLAG = re.compile(r"reg (\\\$auto\$verilog_backend\S+) += 0;")

# The writes of one word's bits, from bit 0 up, whose enables are one vector.
WRITES = re.compile(
    r"""
    [ ]+if[ ]\((?P<enable>[^\n(){}]+)\[0\]\)\n
    [ ]+(?P<word>[^\n]+\])\[0:0\][ ]<=[ ](?P<first>[^\n]+);\n
    (?:
        [ ]+if[ ]\((?P=enable)\[(?P<top>[1-9]\d*)\]\)\n
        [ ]+(?P=word)\[(?P=top):(?P=top)\][ ]<=[ ][^\n]+;\n
    )+
    """,
    re.VERBOSE,
)


def merged(writes: re.Match[str]) -> str:
    """Writes the word at once when every enable is high, and skips it when none is: far faster."""
    width, vector = int(writes["top"]) + 1, writes["first"].removesuffix("[0]")
    bits = f"[{width - 1}:0]"
    enables = writes["enable"] + bits
    one_by_one = f"if (|{enables}) begin\n{writes[0]}end\n"
    if re.findall(r"<= (.+);", writes[0]) != [f"{vector}[{bit}]" for bit in range(width)]:
        return one_by_one
    return f"if (&{enables}) {writes['word']}{bits} <= {vector}{bits};\nelse {one_by_one}"


verilog = START_FLAG.sub(r"reg \1 ; initial #0 \1 = 0;", sys.stdin.read())
sys.stdout.write(WRITES.sub(merged, verilog))
