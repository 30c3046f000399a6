"""Single faults in SystemVerilog, written so that one build holds them all.

Each becomes `active == N ? faulty : original`, where `active` is read from KEYLOOM_MUTANT.
Run as a program, this is a Verilator that first injects the faults listed in KEYLOOM_MUTANTS.
"""

import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyslang.syntax import SyntaxNode, SyntaxTree

# A model that is loaded also makes the file KEYLOOM_MUTANT_USED, to show which tests can see faults.
PACKAGE = r"""package mutant_pkg;
  int active = $c32(
    "(fclose(fopen(getenv(\"KEYLOOM_MUTANT_USED\"), \"w\")), atoi(getenv(\"KEYLOOM_MUTANT\")))"
  );
endpackage
"""
SWAPS = {
    "+": "-", "-": "+", "*": "+", "&": "|", "|": "&", "^": "|", "&&": "||", "||": "&&",
    "==": "!=", "!=": "==", "<": "<=", "<=": "<", ">": ">=", ">=": ">", "<<": ">>", ">>": "<<",
}  # fmt: skip
LOGIC = {"ContinuousAssign", "AlwaysFFBlock", "AlwaysCombBlock", "NamedPortConnection"}
# These children must stay constant, or assignable.
FIXED = {
    "CastExpression": ["left"],
    "MultipleConcatenationExpression": ["expression"],
    "ForLoopStatement": ["stopExpr"],
    "AssignmentExpression": ["left"],
    "NonblockingAssignmentExpression": ["left"],
}
CHECKERS = ("_checking", "_checks")
SKIPPED = {"ElementSelect", "DataDeclaration", "ForVariableDeclaration"}


@dataclass(frozen=True)
class Fault:
    """Replaces the bytes from `start` to `end`. `name` is the same in every size of the design."""

    name: str
    start: int
    end: int
    faulty: str


def span(node: Any) -> tuple[int, int]:
    return node.sourceRange.start.offset, node.sourceRange.end.offset


def expressions(node: Any, in_logic: bool = False) -> Iterator[Any]:
    kind = node.kind.name
    if kind in SKIPPED:
        return
    if in_logic:
        yield node
    fixed = [getattr(node, field) for field in FIXED.get(kind, [])]
    for child in node:
        if isinstance(child, SyntaxNode) and all(span(child) != span(part) for part in fixed):
            yield from expressions(child, in_logic or kind in LOGIC)


def faulty_form(node: Any, source: bytes) -> str | None:
    def text(part: Any) -> str:
        return source[slice(*span(part))].decode()

    kind = node.kind.name
    if kind in ("UnaryLogicalNotExpression", "UnaryBitwiseNotExpression"):
        return text(node.operand)
    if kind == "ConditionalPattern":
        return f"!({text(node)})"
    if type(node).__name__ == "BinaryExpressionSyntax" and "Assignment" not in kind:
        swapped = SWAPS.get(node.operatorToken.valueText)
        return swapped and f"({text(node.left)}) {swapped} ({text(node.right)})"
    return None


def faults(path: Path) -> list[Fault]:
    source = path.read_bytes()
    tree = SyntaxTree.fromText(source.decode())
    # A fault in an assertion is none in the design.
    design_ends = 0 if path.stem.endswith(CHECKERS) else len(source.split(b"`ifndef SYNTHESIS")[0])
    found: list[Fault] = []
    seen: Counter[str] = Counter()
    for node in expressions(tree.root):
        if (faulty := faulty_form(node, source)) and span(node)[0] < design_ends:
            start, end = span(node)
            name = " ".join(f"{path.name}: {source[start:end].decode()} -> {faulty}".split())
            seen[name] += 1
            found.append(Fault(f"{name} [{seen[name]}]", start, end, faulty))
    return found


def inject(path: Path, numbers: dict[str, int]) -> None:
    """The chosen faults must not overlap."""
    source = path.read_bytes()
    chosen = [fault for fault in faults(path) if fault.name in numbers]
    for fault in sorted(chosen, key=lambda fault: -fault.start):
        original = source[fault.start : fault.end].decode()
        both = f"(mutant_pkg::active == {numbers[fault.name]} ? ({fault.faulty}) : ({original}))"
        source = source[: fault.start] + both.encode() + source[fault.end :]
    path.write_bytes(source)


def main() -> None:
    verilator, *arguments = sys.argv[1:]
    if "--cc" in arguments:
        numbers = json.loads(Path(os.environ["KEYLOOM_MUTANTS"]).read_text())
        for argument in arguments:
            if argument.endswith(".sv"):
                inject(Path(argument), numbers)
        Path("mutant_pkg.sv").write_text(PACKAGE)
        arguments.insert(0, "mutant_pkg.sv")
    os.execv(verilator, [verilator, *arguments])


if __name__ == "__main__":
    main()
