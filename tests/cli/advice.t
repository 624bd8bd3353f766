Advice names only options that the tool has.

  $ table fixed; printf 'insrt 1 a\n' > 1.in; printf '1\tC:\\dir\n' > 2.in; printf '1 a\n' > 3.in; printf 'a,1\n' > 4.in
  $ printf '1,a,b\n' > 5.in; printf '1\t"a\n2\tb"\n' > 6.in; printf 'id,key\n1,2\n' > 7.in; printf 'i 1 2 a\ni 1 3 b\n' > 8.in
  $ printf 'o a\ni 1 a\no b\ni 2 b\n' > 9.in; printf '1\ta\\tb\n1\tc\n' > 10.in; printf 'i 1 \351\n' > 11.in
  $ advised() {
  >     for input in *.in; do "$@" < "$input" 2>&1 > /dev/null; done | grep -oE -- '--[a-z-]+' | sort -u |
  >         while read -r option; do "$1" --help | grep -qe "$option " && echo "$option" || echo "LACKS$option"; done | paste -s -d ' ' -
  > }
  $ advised bptload --force --no-sync --format fixed new.db
  --delimiter --duplicates --encoding --key-column --no-escapes --quotes --skip --table --table-id --value-column
  $ advised bptfsck --ops - t.db
  --encoding --start --table --table-id
  $ advised bptsh --format fixed shell.db
  --encoding --table-id

A printed command runs as printed, in any shell, whatever the file is called.

  $ plant 1.sibling=4
  $ for name in -x.db '-a b.db' "it's \$HOME!.db" $'\260\372 100%\\n\'.db' $'-\033[2J\n.db' 한글.db; do
  >     cp t.db "./$name"; look=$(bptfsck -- "$name" | sed -n 's/^  look: //p'); echo "$look"; sh -c "$look" | head -n 1
  > done
  bptdump --page 1 ./-x.db
  page 1: leaf, depth 2, for keys (-inf, 4)
  bptdump --page 1 './-a b.db'
  page 1: leaf, depth 2, for keys (-inf, 4)
  bptdump --page 1 'it'\''s $HOME!.db'
  page 1: leaf, depth 2, for keys (-inf, 4)
  bptdump --page 1 "$(printf '\260\372 100\045\134n\047.db')"
  page 1: leaf, depth 2, for keys (-inf, 4)
  bptdump --page 1 "$(printf './-\033[2J\012.db')"
  page 1: leaf, depth 2, for keys (-inf, 4)
  bptdump --page 1 한글.db
  page 1: leaf, depth 2, for keys (-inf, 4)
  $ cp t.db $'x\n'; bash -c "$(bptfsck $'x\n' | sed -n 's/^  look: //p')" | head -n 1
  page 1: leaf, depth 2, for keys (-inf, 4)

It reads the file as the first command did.

  $ bptfsck --format fixed t.db | grep look; bptview --format badger,layout=H -- -x.db
    look: bptdump --page 1 --format fixed t.db
  bptview: this needs a terminal; bptdump shows the same as text: bptdump --tree --format badger,layout=H ./-x.db
  [8]

Columns line up by what the terminal shows: wide letters, and accents that take no room.

  $ table fixed; cp t.db 삼조.db; cp t.db $'Zoe\314\210.db'; bptfsck t.db 삼조.db Zo*.db | tail -n 5
  file     format    records  verdict
  t.db     fixed          12  clean
  삼조.db  fixed          12  clean
  Zoë.db   fixed          12  clean
  3 files: 3 pass, 0 fail, 0 could not be checked
