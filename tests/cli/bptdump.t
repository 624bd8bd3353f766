  $ printf '%s\t%s\n' 10 ten 20 'a,"b"' 30 '=1+1' 40 '\x22quoted"' 50 '한글' | bptload -q --leaf-order 3 --pages 7 t.db 2>/dev/null
  $ bptdump t.db
  t.db: slotted, 7 pages, height 2, 5 records
  header: root page 2, page count 7, first free page 4
  depth  internal    leaves        keys  fill
      0         1         0           1    0%
      1         0         2           5    0%
  free list: 3 pages: 4-6
  bptfsck reports 0 errors and 2 warnings
  $ bptdump --header --free-list --map --tree t.db
  page 0: header
    first_free       @0     page 4
    page_count       @8     7
    root             @16    page 2
    reserved         @24    4072 bytes, zeros
  
  free list: 3 pages: 4-6
  
  0               header
  1               leaf  (warning)
  2               internal
  3               leaf  (warning)
  4-6             free
  
  internal 2: 1 key: 40
    leaf 1: 3 keys: 10, 20, 30
    leaf 3: 2 keys: 40, 50
  $ bptdump --page root,4 t.db
  page 2: internal, the root
    parent           @0     none
    is_leaf          @8     0
    count            @12    1
    reserved         @16    104 bytes, zeros
    unused           @144   3952 bytes, zeros
    [HHk.............................................................]
     H header, k keys and children, . unused
       #   child  key
       0  page 1   40
       1  page 3
  
  page 4: free
    next_free        @0     page 5
    unused           @8     4088 bytes, zeros
  $ bptdump --page 3 --hex t.db
  page 3: leaf, depth 1, for keys [40, +inf)
       0  02 00 00 00 00 00 00 00                          parent = page 2
       8  01 00 00 00                                      is_leaf = 1
      12  02 00 00 00                                      count = 2
      16  00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00  |................| reserved, 96 bytes
       *
     112  5a 0f 00 00 00 00 00 00                          free_space = 3930
     120  00 00 00 00 00 00 00 00                          sibling = none
     128  28 00 00 00 00 00 00 00                          key[0] = 40
     136  08 00                                            size[0] = 8
     138  f8 0f                                            offset[0] = 4088
     140  32 00 00 00 00 00 00 00                          key[1] = 50
     148  06 00                                            size[1] = 6
     150  f2 0f                                            offset[1] = 4082
     152  00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00  |................| gap, 3930 bytes
       *
    4082  ed 95 9c ea b8 80                                |......| value[1], 6 bytes
    4088  22 71 75 6f 74 65 64 22                          |"quoted"| value[0], 8 bytes
  warning slot-value-size: slot 0 of leaf 3 has a value of size 8, outside 50-112 (2 of its 2 values are)
    likely cause: the test data is outside the assignment's range, or the size counts a terminator
  $ bptdump --page 5- t.db | grep ^page; bptdump --page 6-9 t.db | grep ^page; bptdump --page 3-1 t.db
  page 5: free
  page 6: free
  bptdump: there is no page 9; t.db has pages 0 to 6
  page 6: free
  bptdump: --page takes numbers, ranges and root, such as 1,4-6,root, not "3-1"
  Try 'bptdump --help'.
  [16]

Searches.

  $ bptdump --path 40 t.db; bptdump --path 15 t.db
  page 2: internal, 1 key; 40 <= 40, so child 1: page 3
  page 3: leaf, 2 keys; 40 is in slot 0: ""quoted""
  page 2: internal, 1 key; 15 < 40, so child 0: page 1
  page 1: leaf, 3 keys; 15 is not here; it would go in slot 1

Records.

  $ bptdump --records t.db
  10	ten
  20	a,"b"
  30	=1+1
  40	\x22quoted"
  50	한글
  $ bptdump --records --csv t.db
  key,escaped_value
  10,ten
  20,"a,""b"""
  30,\x3d1+1
  40,"""quoted"""
  50,한글
  $ bptdump --records --csv t.db | bptload -q csv.db 2>/dev/null; bptdump --diff csv.db t.db | grep records
  records: the same
  $ bptdump --records --after 10 --to 30 --json t.db
  {"file": "t.db", "format": "slotted", "records": [{"key": "20", "value": "a,\"b\""}, {"key": "30", "value": "=1+1"}], "complete": true}
  $ bptdump --records --from 30 --before 20 t.db
  bptdump: the low bound 30 is above the high bound 20
  Try 'bptdump --help'.
  [16]

The graph.

  $ bptdump --dot t.db
  digraph tree {
    ordering=out;
    node [shape=box, fontname=monospace];
    p2 [label="internal 2\n1 key: 40"];
    p1 [label="leaf 1\n3 keys: 10, 20, 30", style=rounded];
    p2 -> p1 [label=""];
    p1 -> p3 [style=dashed, constraint=false];
    p3 [label="leaf 3\n2 keys: 40, 50", style=rounded];
    p2 -> p3 [label=" 40"];
  }
  $ bptdump --tree --depth 1 t.db
  internal 2: 1 key: 40 (+)

Differences.

  $ cp t.db after.db; printf 'd 20\ni 45 new\n' | bptsh --merge-policy delayed after.db; bptdump --diff after.db t.db
  --- t.db (slotted)
  +++ after.db (slotted)
  - 20  "a,"b""
  + 45  "new"
  records: 1 removed, 1 added, 0 changed
  page 1: leaf
    count: 3 -> 2
    free_space: 3920 -> 3937
    key[1]: 20 -> 30
    offset[1]: 4088 -> 4089
    size[1]: 5 -> 4
    value[1]: "a,"b"" -> "=1+1"
    key[2]: 30 -> (absent)
  page 3: leaf
    count: 2 -> 3
    free_space: 3930 -> 3915
    key[1]: 50 -> 45
    offset[1]: 4082 -> 4085
    size[1]: 6 -> 3
    value[1]: "한글" -> "new"
    key[2]: (absent) -> 50
  pages: 2 differ
  [4]
  $ bptdump --diff t.db t.db
  --- t.db (slotted)
  +++ t.db (slotted)
  records: the same
  pages: the same
  $ bptload -q --format fixed fixed.db t.db; bptdump --diff fixed.db t.db
  --- t.db (slotted)
  +++ fixed.db (fixed)
  records: the same
  pages: not compared, since the formats differ
  $ bptdump --diff after.db --json t.db | jq -c '.diff.records[], .diff.fields[0]'
  {"key":"20","before":{"value":"a,\"b\""},"after":null}
  {"key":"45","before":null,"after":{"value":"new"}}
  {"page":1,"field":"count","before":"3","after":"2"}

Every view has JSON, and they combine into one object.

  $ bptdump --json t.db | jq -c keys_unsorted
  ["file","format","verdict","page_total","height","record_count","leaked_pages","header","levels","free_list"]
  $ bptdump --json --header --page 1 --hex --free-list --map --tree --path 40 --records t.db | jq -c 'keys_unsorted, .pages[0].fields[0], .tree[1], .path, .free_list'
  ["file","format","header","pages","free_list","map","tree","path","records","complete"]
  {"name":"parent","offset":0,"size":8,"raw":"2","value":2,"hex":"0200000000000000"}
  {"page":1,"parent":2,"depth":1,"range":{"low":null,"low_included":false,"high":"40","high_included":false},"kind":"leaf","count":3,"fill":1,"first_key":"10","last_key":"30"}
  {"key":"40","found":true,"steps":[{"page":2,"count":1,"index":1,"range":{"low":null,"low_included":false,"high":null,"high_included":false}},{"page":3,"count":2,"index":0,"range":{"low":"40","low_included":true,"high":null,"high_included":false}}],"value":"\"quoted\""}
  {"pages":3,"runs":[{"first":4,"last":6}],"findings":[]}

A damaged file is shown as far as it can be.

  $ plant '1.offset[1]=5000' '2.child[1]=99'; bptdump --records t.db
  10	ten
  30	=1+1
  bptdump: records are missing: could not read 1 subtree and 1 value; bptfsck --repair may get more
  [4]
  $ bptdump --tree --path 40 t.db
  internal 2: 1 key: 40
    leaf 1: 3 keys: 10, 20, 30
    !! page 99 (past the end)
  
  page 2: internal, 1 key; 40 <= 40, so child 1: page 99 (past the end)
  the search cannot go on: page 99 (past the end)
  [4]
  $ bptdump --page 1 t.db | grep -e '^!' -e ^error
  !    1   20     5    5000
  error slot-bounds: slot 1 of leaf 1 puts its value at bytes 5000-5004, outside 164-4095
  $ bptdump --page 2 --as free t.db | head -n 2; bptdump --page 3 t.db | head -n 1
  page 2: internal, read as free, the root
    next_free        @0     none
  page 3: leaked leaf
  $ fill 0; bptdump --records t.db
  bptdump: not printed: 4 records that the tree does not lead to; bptfsck --repair saves them
  bptdump: records may be lost; bptfsck --repair --dry-run names their keys
  [4]

The drawing: whole where it fits, and in ASCII unless the locale is UTF-8.

  $ table fixed; bptdump --draw --width 60 t.db; LC_ALL=C.UTF-8 bptdump --draw --width 60 --depth 2 t.db
                             +p7-+
                             | 7 |
                             +-+-+
                   +-----------+-----------+
                +p2++                   +p6+-+
                | 4 |                   | 10 |
                +-+-+                   +--+-+
            +-----+-----+           +------+------+
        +p1-+---+   +p3-+---+   +p4-+---+   +p5---+----+
        | 1 2 3 |-->| 4 5 6 |-->| 7 8 9 |-->| 10 11 12 |
        +-------+   +-------+   +-------+   +----------+
                             ┌p7─┐
                             │ 7 │
                             └─┬─┘
                         ┌─────┴─────┐
                     ┌p2─┴───┐   ┌p6─┴───┐
                     │   4   │   │  10   │
                     └2 below┘   └2 below┘

Wrong links are drawn to where they lead, and pointers that lead to no node are boxes of their own.

  $ plant 1.sibling=4 5.sibling=8 4.parent=2; LC_ALL=C.UTF-8 bptdump --draw --width 70 t.db
                                  ┌p7─┐
                                  │ 7 │
                                  └─┬─┘
                        ┌───────────┴───────────┐
                     ┌p2┴┐                   ┌p6┴─┐
                     │ 4 │                   │ 10 │
                     └─┬─┘                   └──┬─┘
                 ┌─────┴─────┐           ┌──────┴──────┐
             ┌!p1┴───┐   ┌p3─┴───┐   ┌!p4X───┐   ┌!p5──┴────┐
             │ 1 2 3 │X  │ 4 5 6 │──→│ 7 8 9 │──→│ 10 11 12 │X
             └───────┤   └───────┘   └↑──────┘   └──────────┤
                     └────────────────┘                     └→ p8 (free)
   X the sibling of p1 is p4, but should be p3
   X the parent of p4 is p2, but should be p6
   X the sibling of p5 is p8 (free), but should be none
   the file has 3 errors (! here, : further down): bptfsck t.db
  [4]
  $ table fixed; plant '2.child[1]=7' '6.child[1]=99'; bptdump --draw --width 70 t.db
                                  +p7-+
                                  | 7 |
                                  +-+-+
                        +-----------+-----------+
                    +!p2++                  +!p6++
                    | 4  |                  | 10 |
                    +--+-+                  +--+-+
                 +-----+------+          +-----+------+
             +p1-+---+   +x p7+--+   +p4-+---+   +x---+----+
             | 1 2 3 |   | cycle |   | 7 8 9 |   | no page |
             +-------+   +-------+   +-------+   +---------+
   x child 1 of p2: page 7 is its own ancestor
   x child 1 of p6: page 99 (past the end)
   the file has 2 errors (! here, : further down): bptfsck t.db
  [4]

A large tree is drawn around one page, by default on the way to an error.

  $ rm t.db; bptload -q --no-sync --format fixed --generate 9000 --internal-order 30 t.db; bptdump --draw --width 80 --around 100 t.db
                  +p66------------------------------------------+
                  | 962 1923 2884 3845 4806 5767 6728 7689 8526 |
                  +----------------------+----------------------+
       +---------+-----------------------+-----------------------+----------+
       |    +p67-+----+   +p99-----------+--------------+   +p131+----+     |
       2    | 1954 .. |   | 2915 2946 2977 3008 3039 .. |   | 3876 .. |     5
     more   +31 below-+   +--------------+--------------+   +31 below-+   more
                   +---------------+-----+---------+-----------+
             +p98--+-----+   #p100=+=====#   +p101-+-----+     |
             | 2884 2885 |--># 2915 2916 #-->| 2946 2947 |--> 28
             | 2886 2887 |   # 2917 2918 #   | 2948 2949 |   more
             | 2888 2889 |   # 2919 2920 #   | 2950 2951 |
             | .. 2914   |   # .. 2945   #   | .. 2976   |
             +31 keys----+   #31 keys====#   +31 keys----+
   7 of 302 pages drawn; the tree has 3 levels and 291 leaves
  $ plant 200.sibling=0; bptdump --draw --width 80 t.db | tail -n 10
                 +---------+--------------+--------------+----------+
                 |   +p199-+-----+  +!p200+-----+  +p201-+-----+    |
                 4   | 5891 5892 |->| 5922 5923 |X | 5953 5954 |-> 24
               more  | 5893 5894 |  | 5924 5925 |  | 5955 5956 |  more
                     | 5895 5896 |  | 5926 5927 |  | 5957 5958 |
                     | .. 5921   |  | .. 5952   |  | .. 5983   |
                     +31 keys----+  +31 keys----+  +31 keys----+
   X the sibling of p200 is none, but should be p201
   7 of 302 pages drawn; the tree has 3 levels and 291 leaves
   the file has 1 error (! here, : further down): bptfsck t.db
  $ bptdump --draw --around 9999 t.db
  bptdump: page 9999 is not in the tree; --map says what each page is
  [8]

Long keys are cut where the neighbours would not fit otherwise.

  $ seq -f '12345678901234%05g x' 60 | tr ' ' '\t' | bptload -q --no-sync --format fixed --leaf-order 4 long.db; bptdump --draw --width 72 --around 6 long.db
               +p2-----------------------------------------+
               | .. 123456~0013 123456~0017 123456~0021 .. |
               +---------------------+---------------------+
       +-----------+-----------------+-----------------+------------+
       |    +p5----+------+   #p6====+======#   +p7----+------+     |
       3    | 123456~0013 |--># 123456~0017 #-->| 123456~0021 |-->  9
     more   | 123456~0014 |   # 123456~0018 #   | 123456~0022 |   more
            | 123456~0015 |   # 123456~0019 #   | 123456~0023 |
            | 123456~0016 |   # 123456~0020 #   | 123456~0024 |
            +-------------+   #=============#   +-------------+
   4 of 16 pages drawn; the tree has 2 levels and 15 leaves
  $ bptload -q --no-sync empty-tree.db /dev/null; bptdump --draw empty-tree.db
   the tree is empty

A free list that loops, leaves the file or enters the tree does not seem to end there.

  $ for next in 8 99 3; do table fixed; plant --as=free 9.next_free=$next; bptdump --free-list t.db; echo $?; done
  free list: 2 pages: 8-9
  error freelist-cycle: free page 9 links back to page 8
  4
  free list: 2 pages: 8-9
  error freelist-pointer: the free page after page 9 is page 99 (past the end)
  4
  free list: 2 pages: 8-9
  error freelist-in-tree: page 3 is in the tree, and also on the free list after page 9
  4
  $ bptdump --free-list --json t.db | jq -c '[.free_list.findings[].code]'
  ["freelist-in-tree"]

The arrow of a wrong link does not cover the number of keys.

  $ rm -f t.db*; bptload -q --generate 200 t.db; plant 1.sibling=4; bptdump --draw t.db | grep -o '.42 keys'
  +42 keys
  ^42 keys
