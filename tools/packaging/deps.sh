#!/bin/sh
# Installs the Debian packages that are missing: those to build and test, and those of each
# further set that is named (ci, bench). On other systems it says what is needed.
set -eu

packages="gcc g++ binutils make libc6-dev pkg-config libncurses-dev libcriterion-dev tmux jq procps
          unzip zip"
for set in "$@"; do
    case $set in
    ci) packages="$packages clang clang-format clang-tidy libclang-rt-dev mandoc shellcheck
                  chromium libxml2-utils bubblewrap
                  python3 flake8 git dpkg-dev lintian cmake llvm lld
                  musl-tools gcc-s390x-linux-gnu libc6-dev-s390x-cross qemu-user" ;;
    bench) packages="$packages sqlite3 libsqlite3-dev db-util lmdb-utils" ;;
    *) echo "deps: unknown set $set; there are ci and bench" >&2 && exit 2 ;;
    esac
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. Install what your system has for these packages:"
    for package in $packages; do echo "  $package"; done
    echo "To build, a C11 compiler, GNU make and wide-character ncurses are enough."
    exit 0
fi

set --
for package in $packages; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}
echo "Installing $*"
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
