#!/usr/bin/env bash
# The kernel's board files, the preprocessor that they need, and a decoder of EDIDs.
set -euo pipefail
# shellcheck source=tests/setup/kernel-source.sh
. "$(dirname "${BASH_SOURCE[0]}")/kernel-source.sh"

need cpp cpp edid-decode edid-decode
