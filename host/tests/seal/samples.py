"""Fills the current folder with SEAL's files, both sound ones and those that Keyloom refuses."""

from pathlib import Path

from library import User, save_parameters

user = User(Path(), 12, [30, 24, 24, 30], [1])
x = user.encrypt("x", [1.5, -2.0], 2.0**24)
user.encrypt("coarse", [1.0], 2.0**20)
user.evaluator.square(x).save("unrelinearised")
user.encoder.encode([1.0], 2.0**24).save("plaintext")
User(Path("other"), 12, [30, 25, 30], [1]).encrypt("x", [1.0], 2.0**24)
User(Path("single"), 12, [58], []).encrypt("x", [1.5, -2.0], 2.0**25)
save_parameters(Path("bfv"), 12, [30, 30, 30], "bfv")
