"""Runs a command, then prints its seconds and its peak megabytes on a last line.

A process starts with the peak memory of its parent, so the parent has to be this small one.
"""

import os
import sys
import time

started = time.perf_counter()
usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)[2]
print(f"\n{time.perf_counter() - started} {usage.ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10)}")
