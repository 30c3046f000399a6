"""One attention head on 8 encrypted tokens of 16 features, whose scores lie within ±1."""

import numpy as np

import keyloom

tokens, (Wq, Wk, Wv) = (random := np.random.default_rng(0)).uniform(-1, 1, (8, 16)), random.uniform(-0.2, 0.2, (3, 16, 16))
X = (p := keyloom.Program()).input("X", shape=tokens.shape, range=(-1, 1))
p.output("y", keyloom.softmax(((X @ Wq / 4) @ (X @ Wk).T).within(-1, 1)) @ (X @ Wv))
client = keyloom.Client(p := p.choose_params(bits=6))
with keyloom.Session(p.compile(), client.eval_keys) as session:
    y = client.decrypt(session.run(X=client.encrypt(tokens, "X"))["y"])
weights = np.exp(tokens @ Wq @ (tokens @ Wk).T / 4)
print("largest error:", np.abs(y - weights / weights.sum(1, keepdims=True) @ tokens @ Wv).max())
