#!/usr/bin/env bash
# Installs what the Linux suite needs: the kernel's bindings with dt-validate in $TOOLS/dtschema,
# Debian's armhf kernel with its headers in $TOOLS/linux-armhf, the headers of two more kernels,
# DKMS, QEMU and an X server.
set -euo pipefail
# shellcheck source=tests/setup/kernel-source.sh
. "$(dirname "${BASH_SOURCE[0]}")/kernel-source.sh"

need dtc device-tree-compiler gcc gcc make make perl perl cpio cpio swig swig xz xz-utils \
    qemu-system-arm qemu-system-arm arm-linux-gnueabihf-gcc gcc-arm-linux-gnueabihf \
    dkms dkms patchelf patchelf
need_package libc6-dev libelf1 python3-dev python3-venv xserver-xorg-video-dummy

install_schema() {
    local dir=$TOOLS/dtschema
    [ ! -e "$dir/.ready" ] || return 0
    rm -rf "$dir"
    /usr/bin/python3 -m venv "$dir"
    "$dir/bin/pip" install --quiet dtschema
    "$dir/bin/dt-mk-schema" -j -o "$dir/linux.json" "$TOOLS/linux/Documentation/devicetree/bindings"
    touch "$dir/.ready"
}

# Runs an apt command on lists of its own, which include armhf. The machine's stay as they are.
with_armhf() {
    "$1" -o Dir::State="$PWD/apt" -o Dir::State::status=/dev/null -o Dir::Cache="$PWD/apt" \
        -o APT::Architectures="$(dpkg --print-architecture),armhf" -o APT::Sandbox::User="$(id -un)" "${@:2}"
}

install_kernel() {
    local dir=$TOOLS/linux-armhf series release headers deb module
    local modules=(drm drm_kms_helper drm_dma_helper drm_mipi_dbi panel-simple pwm_bl)
    # A cache with other modules is made again.
    [ "$(cat "$dir/.ready" 2>/dev/null)" != "${modules[*]}" ] || return 0
    rm -rf "$dir"
    mkdir -p "$dir"/{apt/lists/partial,drivers,initramfs/modules}
    cd "$dir"

    series=$(awk '$1 == "VERSION" { v = $3 } $1 == "PATCHLEVEL" { print v "." $3 }' "$TOOLS/linux/Makefile")
    with_armhf apt-get -qq update
    release=$(with_armhf apt-cache pkgnames "linux-image-$series." |
        sed -n 's/^linux-image-\(.*[0-9]\)-armmp$/\1/p' | sort -V | tail -n 1)
    with_armhf apt-get -qq download busybox-static:armhf "linux-"{image,headers}"-$release-armmp:armhf" \
        "linux-headers-$release-common" "linux-kbuild-$release"
    for deb in ./*.deb; do dpkg-deb -x "$deb" root; done
    rm -r ./*.deb apt
    [ -e root/lib ] || ln -s usr/lib root/lib

    headers=$dir/root/usr/src/linux-headers-$release
    echo "include $headers-common/Makefile" >"$headers-armmp/Makefile"
    ln -s "$headers-armmp" headers
    ln -s "root/boot/vmlinuz-$release-armmp" vmlinuz

    # Debian builds neither QEMU's display controller nor panel-lvds. The host's modpost cannot
    # read a 32-bit device table, which only serves to load a module on demand.
    cp "$TOOLS"/linux/drivers/gpu/drm/{pl111/*.[ch],panel/panel-lvds.c} drivers
    sed -i /^MODULE_DEVICE_TABLE/d drivers/*.c
    printf '%s\n' 'obj-m := pl111.o panel-lvds.o' \
        'pl111-y := pl111_display.o pl111_versatile.o pl111_drv.o pl111_debugfs.o' >drivers/Kbuild
    make -s -C headers M="$dir/drivers" CONFIG_DEBUG_INFO_BTF_MODULES= modules

    cp drivers/*.ko initramfs/modules
    for module in "${modules[@]}"; do
        xz -dc "$(find root/lib/modules/ -name "$module.ko.xz")" >"initramfs/modules/$module.ko"
    done
    cp "$(find root -type f -path '*/bin/busybox')" initramfs
    rm -r root/lib/modules
    echo "${modules[*]}" >.ready
}

install_schema &
schema=$!
bash "$(dirname "${BASH_SOURCE[0]}")/kernel-headers.sh" &
headers=$!
install_kernel
wait "$schema"
wait "$headers"
