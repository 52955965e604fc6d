#!/usr/bin/env bash
# The browser in which the tests click through `panel-gen edit`, its driver, and a font.
set -euo pipefail
# shellcheck source=tests/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need chromium chromium chromedriver chromium-driver
need_package fonts-dejavu-core
