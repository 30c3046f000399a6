"""Trains a small network with scikit-learn, scores encrypted rows with it, and plots the errors.

The data is the Breast Cancer Wisconsin (Diagnostic) set of Wolberg, Street and Mangasarian, which
comes with scikit-learn.
"""

import argparse

import matplotlib.pyplot as plt
import numpy as np
from sklearn.datasets import load_breast_cancer
from sklearn.model_selection import train_test_split
from sklearn.neural_network import MLPClassifier
from sklearn.preprocessing import MinMaxScaler

import keyloom

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--hw", help="a hardware preset or file (default: the fastest)")
parser.add_argument("--on", choices=["emulator", "rtl", "board"], default="emulator")
parser.add_argument("--plot", default="errors.png", help="the picture to write")
options = parser.parse_args()

# Clipping keeps new rows within the range that the program declares.
features, labels = load_breast_cancer(return_X_y=True)
train, test, train_labels, test_labels = train_test_split(features, labels, random_state=0)
scaler = MinMaxScaler((-1, 1), clip=True).fit(train)
rows = scaler.transform(test)

# The penalty keeps the weights small, and so the ranges narrow and the polynomials short.
network = MLPClassifier([3], activation="tanh", solver="lbfgs", alpha=10, random_state=0)
network.fit(scaler.transform(train), train_labels)
(W1, W2), (b1, b2) = network.coefs_, network.intercepts_

# A table has a ciphertext for each column and a row in each slot, so one run scores all the rows.
program = keyloom.Program("wide-1")
X = program.input("X", columns=rows.shape[1], length=len(rows), range=(-1, 1))
hidden = keyloom.tanh(X @ W1 + b1, degree=31)
program.output("p", keyloom.sigmoid(hidden @ W2[:, 0] + b2[0], degree=15))
program = program.choose_params(bits=8, hw=options.hw)
executable = program.compile(hw=options.hw)
print(executable.cost())

client = keyloom.Client(program)
with keyloom.Session(executable, client.eval_keys, on=options.on) as session:
    result = session.run(X=client.encrypt_table(rows))
encrypted = client.decrypt(result["p"])

clear = network.predict_proba(rows)[:, 1]
errors = encrypted - clear
print(f"\nOf {len(rows)} rows, right in the clear: {np.sum((clear > 0.5) == test_labels)}")
print(f"Right when encrypted: {np.sum((encrypted > 0.5) == test_labels)}")
print(f"The largest error in a probability: {abs(errors).max():.1e}")

figure, axes = plt.subplots(layout="constrained")
axes.axhline(0, color="grey", linewidth=0.5)
axes.scatter(clear, errors, s=12)
axes.set_xlabel("probability of a benign tumour, by scikit-learn")
axes.set_ylabel("encrypted minus clear")
axes.set_title(f"Errors on {len(rows)} encrypted rows ({options.on})")
figure.savefig(options.plot)
print(f"The errors are plotted in {options.plot}")
