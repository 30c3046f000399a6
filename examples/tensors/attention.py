"""One attention head on 8 encrypted tokens of 16 features, whose scores lie within ±1."""

import numpy as np

import keyloom

Q, K, V, tokens = np.random.default_rng(0).uniform(-0.2, 0.2, (4, 16, 16))
tokens = 5 * tokens[:8]
p = keyloom.Program()
X = p.input("X", shape=tokens.shape, range=(-1, 1))
p.output("y", keyloom.softmax(((X @ Q / 4) @ (X @ K).T).within(-1, 1)) @ (X @ V))
client = keyloom.Client(p := p.choose_params(bits=4))
with keyloom.Session(p.compile(), client.eval_keys) as session:
    y = client.decrypt(session.run(X=client.encrypt(tokens, "X"))["y"])
weights = np.exp(tokens @ Q @ (tokens @ K).T / 4)
print("largest error:", np.abs(y - weights / weights.sum(1, keepdims=True) @ tokens @ V).max())
