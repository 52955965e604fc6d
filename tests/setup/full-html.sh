#!/usr/bin/env bash
# The browser that lays out the bring-up sheet, and a font for it to measure.
set -euo pipefail
# shellcheck source=tests/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need chromium chromium
need_package fonts-dejavu-core
