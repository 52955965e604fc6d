#!/usr/bin/env bash
# CircuitPython's stubs, against which each generated module is run.
set -euo pipefail
# shellcheck source=tests/setup/lib.sh
. "$(dirname "$0")/lib.sh"

python_tool circuitpython-stubs 10.3.1
