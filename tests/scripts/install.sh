#!/bin/bash
# install.sh VERSION BUILD: installs from a git clone of the tarball, with PREFIX and with DESTDIR,
# and from the Debian package. Each installation is used from outside the checkout.
set -euo pipefail
version=$1 build=$2 root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A make that knows nothing of the one that started this script.
fresh_make() {
    env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL "$MAKE" -s -j2 "$@"
}

# use ROOT PREFIX
use() (
    PKG_CONFIG_PATH=$(find "$1$2/lib" -name pkgconfig)
    export PATH="$1$2/bin:/usr/bin:/bin" PKG_CONFIG_PATH PKG_CONFIG_SYSROOT_DIR=$1
    cd "$(mktemp -d "$work/use.XXXXXX")"
    read -ra flags <<<"$(pkg-config --cflags --libs bpt-tools)"
    cp "$root/tests/engines/client.c" client.c
    cp client.c client.cc
    cc -Wall -Wextra -Werror client.c "${flags[@]}" -o c-client
    c++ -Wall -Wextra -Werror client.cc "${flags[@]}" -o cxx-client
    c++ -fsyntax-only -x c++ "$1$2"/include/bpt-tools/{,bpt/}*.h
    [[ $(./c-client) == John && $(./cxx-client) == John && $(bptdump --records client.db) == $'5\tJohn' ]]
    for tool in bptfsck bptdump bptload bptsh bptcross bptview; do
        [[ $($tool --version) == *"$version" && -f $1$2/share/bash-completion/completions/$tool ]]
        compgen -G "$1$2/share/man/man1/$tool.1*" >/dev/null
    done
    bptcross --workload misses ours=bptsh >/dev/null
)

# use_from_cmake PREFIX: as students do, with the API of 2019.
use_from_cmake() (
    cd "$(mktemp -d "$work/cmake.XXXXXX")"
    cat >main.cc <<'END'
#include <single_table.h>
int main() { return open_table("t.db") < 0 || db_insert(5, "John") != 0; }
END
    cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.10)
project(client CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(BPT REQUIRED IMPORTED_TARGET bpt-tools)
add_executable(client main.cc)
target_link_libraries(client PkgConfig::BPT)
END
    PKG_CONFIG_PATH=$1/lib/pkgconfig cmake . >/dev/null
    fresh_make >/dev/null
    ./client
    [[ $("$1/bin/bptdump" --records t.db) == $'5\tJohn' ]]
)

DEBFULLNAME='Test Build' DEBEMAIL=test@example.org "$MAKE" -s dist deb >/dev/null
lintian --fail-on error,warning --suppress-tags copyright-without-copyright-notice \
    "$build/bpt-tools_${version}_"*.deb 2> >(grep -v 'root privileges' >&2)
tar -C "$work" -xzf "$build/bpt-tools-$version.tar.gz"
source=$work/bpt-tools-$version

# The clone is of what the tarball holds, so this works with uncommitted changes and without .git.
git -C "$source" init -q
git -C "$source" add .
git -C "$source" -c user.name=test -c user.email=test@example.invalid commit -qm import
git clone -q "file://$source" "$work/clone"

diff -r -x .git "$source" "$work/clone" # so one build stands for both

# The ~ reaches make as it does from dash and zsh.
HOME=$work/home fresh_make -C "$work/clone" demo install CC=clang CFLAGS=-O0 WERROR=1 'PREFIX=~/.local' >/dev/null
use '' "$work/home/.local"
use_from_cmake "$work/home/.local"

fresh_make -C "$work/clone" install DESTDIR="$work/staged"
use "$work/staged" /usr/local
fresh_make -C "$work/clone" uninstall DESTDIR="$work/staged"
[[ -z $(find "$work/staged" -type f) ]]

# The same source has the same --version in any folder. A commit rebuilds nothing; a change shows.
[[ $("$work/clone/build/bin/bptsh" --version) == "$("$build/bin/bptsh" --version)" ]]
git -C "$work/clone" -c user.name=test -c user.email=test@example.invalid commit -qm again --allow-empty
fresh_make -C "$work/clone" -q build/bin/bptsh
echo >>"$work/clone/libdb/base/vec.c"
fresh_make -C "$work/clone" build/bin/bptsh CC=clang CFLAGS=-O0
[[ $("$work/clone/build/bin/bptsh" --version) != "$("$build/bin/bptsh" --version)" ]]

dpkg-deb -x "$build/bpt-tools_${version}_"*.deb "$work/from-package"
use "$work/from-package" /usr
echo 'installs: 3 passed, 0 failed'
