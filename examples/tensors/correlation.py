"""The correlation of two encrypted columns of 100,000 rows, whose variances lie from 0.1 to 0.3."""

import numpy as np

import keyloom

rows = np.random.default_rng(0).uniform(-0.7, 0.7, (100_000, 2)) @ [[1, 0.5], [0, 0.8]]
p = keyloom.Program()
T = p.input("T", shape=rows.shape, range=(-1, 1))
x, y = (T - T.mean(axis=0)).T
p.output("r", (x * y).mean() * keyloom.rsqrt((x.var() * y.var()).within(0.01, 0.1)))
client = keyloom.Client(p := p.choose_params(bits=6))
with keyloom.Session(p.compile(), client.eval_keys) as session:
    r = client.decrypt(session.run(T=client.encrypt(rows, "T"))["r"])
print(r.round(3), "and in the clear", np.corrcoef(rows.T).min().round(3))
