"""Times one stable likelihood in SciPy, and finds the alpha at which it peaks with the other parameters held."""
import json
import sys
import time

import numpy as np
from scipy.stats import levy_stable

job = json.load(sys.stdin)
returns = np.array(job["returns"])
alpha, beta, scale, location = job["fit"]


def log_likelihood(a):
    # Hold the centre of the law (its S0 location) still while alpha moves.
    shift = beta * scale * (np.tan(np.pi * alpha / 2) - np.tan(np.pi * a / 2))
    return levy_stable.logpdf(returns, a, beta, location + shift, scale).sum()


start = time.process_time()
middle = log_likelihood(alpha)
seconds = time.process_time() - start

STEP = 0.01
best = None
if alpha + STEP <= 2:
    below, above = log_likelihood(alpha - STEP), log_likelihood(alpha + STEP)
    best = alpha + STEP * (above - below) / (2 * (2 * middle - above - below))
print(json.dumps({"seconds": seconds, "alpha": best}))
