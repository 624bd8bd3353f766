#!/bin/sh
# Packs an installed tree as a Debian package: deb.sh TREE VERSION OUTPUT_FOLDER
set -eu
tree=$1 version=$2 output=$3
umask 022

strip "$tree"/usr/bin/*
strip --strip-debug "$tree"/usr/lib/bpt-tools/libdb.a
find "$tree/usr/share/man" -type f -exec gzip -9n {} +
install -D -m 644 README.md "$tree/usr/share/doc/bpt-tools/README.md"
libc=$(dpkg-query -W -f '${Version}\n' libc6 | sed 's/-.*//;q')

mkdir "$tree/DEBIAN"
cat >"$tree/DEBIAN/control" <<END
Package: bpt-tools
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: bpt-tools maintainers
Installed-Size: $(du -sk "$tree/usr" | cut -f 1)
Depends: libc6 (>= $libc), libncursesw6, libtinfo6
Section: database
Priority: optional
Description: inspect and repair the B+ tree files of database courses
 A checker, dumper, loader, shell, cross-tester and terminal viewer for the
 disk B+ tree files that students' engines write, and the library under them.
END
dpkg-deb --root-owner-group --build "$tree" "$output"
