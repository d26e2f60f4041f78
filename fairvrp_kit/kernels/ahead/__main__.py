"""Compile every recorded call, for `make kernels`."""

from joblib import cpu_count

from fairvrp_kit.kernels.ahead.calls import all_calls
from fairvrp_kit.kernels.ahead.processes import compile_ahead, not_compiled

if missing := not_compiled(all_calls()):
    compile_ahead(missing, cpu_count(), lambda share: None)
