# shellcheck shell=bash
# Sourced by tests/run and by the set-up scripts beside this file.

# A cache for what is not a system package. Tests find it through PANEL_GEN_TOOLS.
TOOLS=${PANEL_GEN_TOOLS:-$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)/target/tools}
export PANEL_GEN_TOOLS=$TOOLS
mkdir -p "$TOOLS"

# apt_get ARGUMENT...: runs apt-get as root, and fails where it cannot.
apt_get() {
    local as_root=()
    command -v apt-get >/dev/null || return 1
    if [ "$(id -u)" -ne 0 ]; then
        command -v sudo >/dev/null || return 1
        as_root=(sudo)
        [ -t 0 ] || as_root+=(--non-interactive)
    fi
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 "$@" >&2
}

# install_packages PACKAGE...: installs Debian packages, or says which are needed and exits.
install_packages() {
    echo "Installing $*" >&2
    local install=(install -y --no-install-recommends -o Dpkg::Use-Pty=0 "$@")
    if ! apt_get "${install[@]}" 2>/dev/null && ! { apt_get update && apt_get "${install[@]}"; }; then
        echo "Cannot install here. Install these Debian packages, or their equivalents, and run again: $*" >&2
        exit 2
    fi
}

# need COMMAND PACKAGE [COMMAND PACKAGE]...: installs the package of each command that is missing.
need() {
    local missing=()
    while [ $# -ge 2 ]; do
        command -v "$1" >/dev/null || missing+=("$2")
        shift 2
    done
    [ ${#missing[@]} -eq 0 ] || install_packages "${missing[@]}"
}

# need_package PACKAGE...: the same, for packages that bring no command.
need_package() {
    local package missing=()
    for package; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -eq 0 ] || install_packages "${missing[@]}"
}

# python_tool PACKAGE [VERSION]: installs a Python package into an environment of its own, $TOOLS/PACKAGE.
python_tool() {
    local ready=$TOOLS/$1/.ready${2:+-$2}
    [ ! -e "$ready" ] || return 0
    need python3 python3
    python3 -c 'import ensurepip' 2>/dev/null || need_package python3-venv
    python3 -m venv --clear "$TOOLS/$1"
    "$TOOLS/$1/bin/pip" install --quiet --disable-pip-version-check "$1${2:+==$2}"
    touch "$ready"
}
