"""The total spending of everyone over 40, in an encrypted table of 100,000 rows."""

import numpy as np

import keyloom

rows = np.random.default_rng(0).integers(0, 101, (100_000, 3))
p = keyloom.Program()
T = p.input("T", shape=rows.shape, range=(0, 100))
p.output("total", keyloom.where(keyloom.greater(T[:, 0], 40.5, gap=0.5), T[:, 1], 0).sum())
client = keyloom.Client(p := p.choose_params(bits=2))
with keyloom.Session(p.compile(), client.eval_keys) as session:
    total = client.decrypt(session.run(T=client.encrypt(rows, "T"))["total"])
print(round(float(total)), "and in the clear", rows[rows[:, 0] > 40, 1].sum())
