"""A rolling historical VaR and its breaches."""
import json
import sys
import time

import numpy as np

job = json.load(sys.stdin)
rows, window = np.array(job["rows"]), job["window"]
started = time.process_time()
series = rows @ np.array(job["weights"])
breaches = sum(series[t] < np.quantile(series[t - window : t], job["p"]) for t in range(window, len(series)))
print(json.dumps({"breaches": int(breaches), "seconds": time.process_time() - started}))
