import os

# Test processes that share the cores would only wait for each other's linear algebra threads.
if "PYTEST_XDIST_WORKER" in os.environ:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
