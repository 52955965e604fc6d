#!/usr/bin/env bash
# The tools of the tests that read tables from pictures.
set -euo pipefail
# shellcheck source=tests/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need tesseract tesseract-ocr pdftoppm poppler-utils
