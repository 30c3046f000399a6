"""Lines of a program, each with the call of OpenFHE's that it stands for."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np
from client import User

ARITHMETIC = {
    "add": ("EvalAdd", np.add),
    "sub": ("EvalSub", np.subtract),
    "mul": ("EvalMult", np.multiply),
}


@dataclass
class Value:
    """What OpenFHE has, and the numbers that it should hold."""

    held: Any
    numbers: Any


class Script:
    """A program that OpenFHE runs as it is written down."""

    def __init__(self, user: User, slots: int, is_manual: bool) -> None:
        self.user, self.slots, self.is_manual = user, slots, is_manual
        self.values: dict[str, Value] = {}
        self.inputs: list[str] = []
        self.steps: dict[str, str] = {}
        self.random = np.random.default_rng(1)
        listed = self.random.uniform(-1, 1, slots - (slots > 2))
        self.weights = np.pad(listed, (0, slots - len(listed)))
        (user.folder / "weights.csv").write_text("".join(f"{weight}\n" for weight in listed))

    def text(self) -> str:
        lines = ["weights = plain weights.csv", *(f"input {name}" for name in self.inputs)]
        lines += [f"{name} = {line}\noutput {name}" for name, line in self.steps.items()]
        return "\n".join(lines) + "\n"

    def input(self, name: str, level: int = 0) -> str:
        """Encrypts some numbers, unless the folder has them already."""
        numbers = self.random.uniform(-1, 1, self.slots)
        if not (self.user.folder / name).exists():
            self.user.encrypt(name, numbers, level)
        self.values[name] = Value(self.user.load(name), numbers)
        self.inputs.append(name)
        return name

    def operand(self, word: str) -> Value:
        if word == "weights":
            return Value(self.user.encode(self.weights), self.weights)
        return self.values.get(word) or Value(float(word), float(word))

    def step(self, line: str) -> str:
        """Gives the name of the result."""
        context, name = self.user.context, f"z{len(self.steps)}"
        operation, first, *rest = line.split()
        a = self.values[first]
        match operation:
            case "add" | "sub" | "mul":
                (call, function), b = ARITHMETIC[operation], self.operand(rest[0])
                z = Value(getattr(context, call)(a.held, b.held), function(a.numbers, b.numbers))
            case "neg":
                z = Value(context.EvalNegate(a.held), -a.numbers)
            case "square":
                z = Value(context.EvalSquare(a.held), a.numbers**2)
            case "rescale":
                z = Value(context.Rescale(a.held), a.numbers)
            case "drop":
                z = Value(context.LevelReduce(a.held, None, 1), a.numbers)
            case "rotate":
                steps = int(rest[0])
                z = Value(context.EvalRotate(a.held, steps), np.roll(a.numbers, -steps))
            case "conjugate":
                z = Value(context.EvalRotate(a.held, self.user.conjugation), a.numbers)
        self.values[name], self.steps[name] = z, line
        return name

    def products(self, x: str, y: str, depth: int) -> list[str]:
        """A product at each level, and its rotation. So keys are switched with each partial digit."""
        products = [self.step(f"mul {x} {y}")]
        while True:
            rotated = self.step(f"rotate {products[-1]} 1")
            if len(products) == depth:
                return products
            products.append(self.step(f"square {self.step(f'rescale {rotated}')}"))

    def with_plaintexts(self, name: str, operations: list[str]) -> None:
        for operation, operand in itertools.product(operations, ["-0.3", "1.7", "weights"]):
            self.step(f"{operation} {name} {operand}")

    def sums(self, names: list[str]) -> None:
        """Of each pair, which takes every way of aligning two operands."""
        for index, (a, b) in enumerate(itertools.combinations(names, 2)):
            self.step(f"sub {b} {a}" if index % 2 else f"add {a} {b}")

    def every_operation(self, depth: int) -> None:
        """It needs a depth of 4, and keys for the steps 1 and -2 and for conjugation."""
        x, y = self.input("x"), self.input("y")
        lower = [self.input(f"x{level}", level) for level in (1, 2, 3)]
        products = self.products(x, y, depth)
        for line in "add x y", "neg x", "rotate x -2", "conjugate x1", "mul x2 x":
            self.step(line)
        # Python has this call only from 1.6.
        if hasattr(self.user.context, "LevelReduce"):
            self.step("drop x")
        for name in x, lower[1]:
            self.with_plaintexts(name, ["add", "sub", "mul"])
        if self.is_manual:
            self.with_plaintexts(products[1], ["add", "sub"])
            self.sums([x, *lower[:2]])
            self.sums(products[:3])
            cube = self.step(f"mul {products[0]} x")
            self.step(f"rescale {self.step(f'rescale {cube}')}")
        else:
            self.with_plaintexts(products[1], ["add", "sub", "mul"])
            self.sums([x, *lower, *products[:3]])
            self.step(f"mul {products[1]} x1")

    def sample(self, depth: int) -> None:
        """Less of the same, with only the key for the step 1."""
        x, low = self.input("x"), self.input("low", depth)
        products = self.products(x, x, depth)
        self.with_plaintexts(products[0], ["sub"])
        self.with_plaintexts(x, ["mul"])
        self.step(f"add {x} {low}")
        self.step(f"sub {low} weights")
        self.sums(products[:3] if self.is_manual else [x, *products[:3]])
