#!/usr/bin/env bash
# ESPHome, which validates the packages and generates their C++.
set -euo pipefail
# shellcheck source=tests/setup/lib.sh
. "$(dirname "$0")/lib.sh"

python_tool esphome 2026.6.5
