#!/usr/bin/env bash
# Unpacks the headers of Debian's Linux 6.1, and of its newest backported kernel, for this machine's
# architecture. Modules are built in $TOOLS/linux-6.1/headers and $TOOLS/linux-newest/headers, with
# the folder `bin` beside each first in PATH.
set -euo pipefail
# shellcheck source=tests/setup/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# unpack_headers NAME SUITE...: the headers are those of the last suite. Their compiler and libraries
# come too, since this machine's may be too old for them. The machine's own lists stay as they are.
unpack_headers() (
    dir=$TOOLS/linux-$1
    shift
    [ ! -e "$dir/.ready" ] || return 0
    need patchelf patchelf
    rm -rf "$dir"
    mkdir -p "$dir"/{apt/{lists,archives}/partial,bin}
    cd "$dir"

    # shellcheck disable=SC2016 # apt expands this.
    mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -m 1 '/debian/$')
    for suite; do
        echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main"
    done >apt/sources.list
    apt=(apt-get -qq -o Dir::State="$dir/apt" -o Dir::State::status=/dev/null -o Dir::Cache="$dir/apt"
        -o Dir::Etc::SourceList="$dir/apt/sources.list" -o Dir::Etc::SourceParts=/dev/null
        -o APT::Sandbox::User="$(id -un)")
    architecture=$(dpkg --print-architecture)
    "${apt[@]}" update
    "${apt[@]}" install --download-only --no-install-recommends -t "$suite" "linux-headers-$architecture"
    mkdir -p root/usr/lib
    ln -s usr/lib root/lib
    for deb in apt/archives/*.deb; do
        dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink -C root --exclude=./usr/share
    done
    rm -r apt

    libraries=$(dirname "$dir"/root/usr/lib/*/libc.so.6)
    loader=("$libraries"/ld-linux*)
    find root/usr/{bin,lib*} -type f -executable -not -name '*.so*' | while read -r program; do
        patchelf --print-interpreter "$program" >/dev/null 2>&1 || continue
        patchelf --set-interpreter "${loader[0]}" "$program"
        patchelf --force-rpath --set-rpath "$libraries" "$program"
    done
    ln -s "$dir"/root/usr/bin/*gcc-[0-9]* bin

    headers=$(echo "$dir"/root/usr/src/linux-headers-*-"$architecture")
    sed -i "s|/usr/src/|$dir/root&|" "$headers/Makefile"
    ln -s "$headers" headers
    touch .ready
)

unpack_headers 6.1 bookworm
unpack_headers newest trixie trixie-backports
