#!/bin/sh
# Packs an installed tree as a Debian package: deb.sh TREE VERSION OUTPUT_FOLDER
set -eu
tree=$1 version=$2 output=$3
umask 022

# Whoever builds the package maintains it. These are the sources that Debian's own tools ask.
name=${DEBFULLNAME:-$(git config user.name 2>/dev/null || id -un)}
address=${DEBEMAIL:-$(git config user.email 2>/dev/null || echo "$(id -un)@$(uname -n)")}
docs=$tree/usr/share/doc/bpt-tools

strip -R .comment "$tree"/usr/bin/*
strip -R .comment --strip-debug "$tree"/usr/lib/bpt-tools/libdb.a
own_architecture=$tree/usr/lib/$(dpkg-architecture -q DEB_HOST_MULTIARCH)
mkdir "$own_architecture" && mv "$tree/usr/lib/pkgconfig" "$own_architecture"
find "$tree/usr/share/man" -type f -exec gzip -9n {} +
install -D -m 644 README.md "$docs/README.md"
echo 'The authors of bpt-tools have not chosen a licence for it.' >"$docs/copyright"
gzip -9n >"$docs/changelog.gz" <<END
bpt-tools ($version) unstable; urgency=medium

  * Build of version $version.

 -- $name <$address>  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
libc=$(dpkg-query -W -f '${Version}\n' libc6 | sed 's/-.*//;q')

mkdir "$tree/DEBIAN"
(cd "$tree" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
cat >"$tree/DEBIAN/control" <<END
Package: bpt-tools
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $name <$address>
Installed-Size: $(du -sk "$tree/usr" | cut -f 1)
Depends: libc6 (>= $libc), libncursesw6, libtinfo6
Section: database
Priority: optional
Description: inspect and repair the B+ tree files of database courses
 A checker, dumper, loader, shell, cross-tester and terminal viewer for the
 disk B+ tree files that students' engines write, and the library under them.
END
dpkg-deb --root-owner-group --build "$tree" "$output"
