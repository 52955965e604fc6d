#!/usr/bin/env bash
# The tools of the build-system and install suites.
set -euo pipefail
# shellcheck source=tests/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need cmake cmake ninja ninja-build git git python3 python3
python3 -c 'import ensurepip' 2>/dev/null || need_package python3-venv
