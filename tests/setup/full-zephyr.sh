#!/usr/bin/env bash
# Zephyr's own device-tree library, which reads the overlays against their bindings.
set -euo pipefail
# shellcheck source=tests/setup/lib.sh
. "$(dirname "$0")/lib.sh"

python_tool devicetree
