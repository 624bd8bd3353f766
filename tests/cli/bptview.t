The real viewer in tmux, at 80x24.

  $ table slotted; bptview t.db
  bptview: this needs a terminal; bptdump shows the same as text: bptdump --tree t.db
  [8]
  $ view bptview t.db; screen clean
   t.db  slotted  10 pages                                         12 keys, clean
   path 7   keys (-inf, +inf)
                                       ╔p7═╗
                                       ║ 7 ║
                                       ╚═╤═╝
                             ┌───────────┴───────────┐
                          ┌p2┴┐                   ┌p6┴─┐
                          │ 4 │                   │ 10 │
                          └─┬─┘                   └──┬─┘
                      ┌─────┴─────┐           ┌──────┴──────┐
                  ┌p1─┴───┐   ┌p3─┴───┐   ┌p4─┴───┐   ┌p5───┴────┐
                  │ 1 2 3 │──→│ 4 5 6 │──→│ 7 8 9 │──→│ 10 11 12 │
                  └───────┘   └───────┘   └───────┘   └──────────┘
  ────────────────────────────────────────────────────────────────────────────────
   page (keys) first key    │ page 7: internal, 1 key, 0% full
   - 7 (1)                  │ parent      none
     + 2 (1)                │ is_leaf     0
     + 6 (1)                │ count       1
                            │   #  child key
                            │   0 page 2   7
                            │   1 page 6
                            │
  
   ? help  q quit  Enter open  Tab page  n finding  / key  : page  m map  v view

The drawing follows the outline's keys. It gives way when the page has the cursor, whose selected
slot lights up in the picture.

  $ press j l j; screen 'page 1: leaf' 2,13p
   path 7 > 2 > 1   keys (-inf, 4)
                                       ┌p7─┐
                                       │ 7 │
                                       └─┬─┘
                             ┌───────────┴───────────┐
                          ┌p2┴┐                   ┌p6┴─┐
                          │ 4 │                   │ 10 │
                          └─┬─┘                   └──┬─┘
                      ┌─────┴─────┐           ┌──────┴──────┐
                  ╔p1═╧═══╗   ┌p3─┴───┐   ┌p4─┴───┐   ┌p5───┴────┐
                  ║ 1 2 3 ║──→│ 4 5 6 │──→│ 7 8 9 │──→│ 10 11 12 │
                  ╚═══════╝   └───────┘   └───────┘   └──────────┘
  $ press Tab G; screen 'value[2]'
   t.db  slotted  10 pages                                         12 keys, clean
   path 7 > 2 > 1   keys (-inf, 4)
   page (keys) first key    │ page 1: leaf, 3 keys, 7% full
   - 7 (1)                  │ HHH##..............................................
     - 2 (1)                │ ............................................####vvv
         1 (3) 1            │ H header  k slots  . gap  v values  # selected
         3 (3) 4            │ parent      page 2
     + 6 (1)                │ is_leaf     1
                            │ count       3
                            │ free_space  3666
                            │ sibling     page 3
                            │   # key size offset value
                            │   0   1   94   4002 "v1opqrstuvwxyzabcdefghijklmnopq
                            │   1   2   63   3939 "v2efghijklmnopqrstuvwxyzabcdefg
                            │   2   3  109   3830 "v3zabcdefghijklmnopqrstuvwxyzab
                            │
                            │
                            │
                            │
                            │
                            │
                            │
   value[2] @3830-3938 = "v3zabcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyza
   ? help  q quit  Enter follow  b back  Tab tree  n finding  x hex  m map

Following the sibling and going back.

  $ press s; screen 'page 3: leaf' 2p; press b; screen 'page 1: leaf' 2p; press f; screen 'page 3: leaf' 2p
   path 7 > 2 > 3   keys [4, 7)
   path 7 > 2 > 1   keys (-inf, 4)
   path 7 > 2 > 3   keys [4, 7)

The hex view names the field under the cursor.

  $ press x Down Right Right Right Right; screen 'count @12' '3,6p;23p'
   page (keys) first key    │ page 3: leaf, 3 keys, 8% full
   - 7 (1)                  │    0 |02 00 00 00 00 00 00 00 ........
     - 2 (1)                │    8 |01 00 00 00|03 00 00 00 ........
         1 (3) 1            │   16 |00 00 00 00 00 00 00 00 ........
   count @12-15 = 3

Searches, the map, the free list and the help.

  $ press x / 11 Enter; screen found '2p;23p'
   path 7 > 6 > 5   keys [10, +inf)
   key 11 found: page 7 child 1 > page 6 child 1 > page 5 slot 1
  $ press t v5 Enter; screen 'is in slot' '2p;23p'
   path 7 > 2 > 3   keys [4, 7)
   "v5" is in slot 1 (from the start again); T finds the next
  $ press m; screen 'L leaf' '3,4p;23p'; press c End; screen 'page 9: free' '4p;23p'
   L leaf  I internal  . free  l i - leaked  X unreadable  ! error  ? warning
    0 HLILLLII..
   page 3: leaf, 8% full
    0 H0000000..
   page 9: free
  $ press F; screen 'free list' 3,4p; press Enter; screen next_free 2,5p
   free list: 2 pages, in the list's own order
    8-9                   2 pages
   page 8 (free) is not in the tree
   page (keys) first key    │ page 8: free
   - 7 (1)                  │ next_free   page 9
     - 2 (1)                │ unused      4088 bytes, zeros
  $ press '?'; screen 'this help' 3,22p
   j k Down Up      move                  a                read as another kind
   l h Right Left   unfold, fold          m                map of the file
   PgDn PgUp ^F ^B  move by a screen      c                map by kind or fill
   g G Home End     first, last           H                header
   Tab              tree or page          F                free list
   Enter Space      open, follow pointer  w                watch for changes
   p                parent                R                read the file again
   s                sibling, next free    . ,              replay: step, back
   r                root                  > <              to a split or merge
   b f [ ]          back, forward         #                to an operation
   :                go to a page          !                to the first finding
   /                search for a key      o                the reference's step
   t T              search values, again  i                all about the step
   n N              next, prior finding   Esc              back, stop a run
   e                list of findings      ?                this help
   v                drawing or outline    q                quit
   x                hex view
  
   Marks: ! error, : error further down, ? warning, * changed, x dead pointer, X
   wrong link. A click selects, a second click opens, and the wheel moves.

The mouse selects, and the window can be resized.

  $ press Escape; await next_free; press -l $'\033[M %$\033[M#%$'; screen 'page 7: internal' 2p
   path 7   keys (-inf, +inf)
  $ press -l $'\033[M K,\033[M#K,'; screen 'page 4: leaf' 2p; press r; await 'page 7: internal'
   path 7 > 6 > 4   keys [7, 10)
  $ terminal resize-window -t view -x 50 -y 12; screen 'page 7' '1,4p;12p'
   t.db  slotted  10 pages           12 keys, clean
   path 7   keys (-inf, +inf)
   page (keys) firs│ page 7: internal, 1 key, 0% ful
   - 7 (1)         │ parent      none
   ? help  q quit  Enter open  Tab page  n finding
  $ terminal resize-window -t view -x 20 -y 5; screen 'too' 1,2p
  The window is too
  small. q quits.
  $ press q; screen restored 1,2p
  exit 0
  restored

A damaged file. One key goes to the finding and explains it.

  $ plant 3.sibling=8; view bptview t.db; screen '1 error' 1,17p; press n; screen 'Likely cause'
   t.db  slotted  10 pages                                       12 keys, 1 error
   path 7   keys (-inf, +inf)
                                       ╔p7═╗
                                       ║ 7 ║
                             ┌─────────╧═══╧─────────┐
                          ┌p2┴┐                   ┌p6┴─┐
                          │ 4 │                   │ 10 │
                      ┌───┴───┴───┐           ┌───┴────┴────┐
                  ┌p1─┴───┐   ┌!p3┴───┐   ┌p4─┴───┐   ┌p5───┴────┐
                  │ 1 2 3 │──→│ 4 5 6 │X  │ 7 8 9 │──→│ 10 11 12 │
                  └───────┘   └───────┤   └───────┘   └──────────┘
                                      └→ p8 (free)
   X the sibling of p3 is p8 (free), but should be p4
  ────────────────────────────────────────────────────────────────────────────────
   page (keys) first key    │ page 7: internal, 1 key, 0% full
   - 7 (1)                  │ parent      none
  :  + 2 (1)                │ is_leaf     0
   t.db  slotted  10 pages                                       12 keys, 1 error
   path 7 > 2 > 3   keys [4, 7)
   page (keys) first key    │!page 3: leaf, 3 keys, 8% full
   - 7 (1)                  │ HHH#k..............................................
     - 2 (1)                │ ...........................................vvvvvvvv
         1 (3) 1            │ H header  k slots  . gap  v values  # selected
  !      3 (3) 4            │ parent      page 2
     + 6 (1)                │ is_leaf     1
                            │ count       3
                            │ free_space  3640
                            │!sibling     page 8
                            │   # key size offset value
                            │   0   4  104   3992 "v4uvwxyzabcdefghijklmnopqrstuvw
                            │   1   5   81   3911 "v5klmnopqrstuvwxyzabcdefghijklm
                            │   2   6  107   3804 "v6fghijklmnopqrstuvwxyzabcdefgh
                            │
                            │
   error sibling-into-free (1 of 1)
   leaf 3 links to page 8, which is free; the next leaf in key order is 4
   A range scan reads a freed page and returns stale records.
   Likely cause: a merge freed the right leaf without copying its sibling link
   into the left one.
   sibling @120-127 = page 8
   ? help  q quit  Enter follow  b back  Tab tree  n finding  x hex  m map
  $ press C-c; screen restored '/restored/p'
  restored

Korean lines up in UTF-8, and is escaped in the C locale. Control bytes are escaped in both.

  $ printf '1\t한글한글한글한글한글한글한글한글한글한글\n2\t\\x1b[2J\n' | bptload -q --format fixed k.db
  bptload: warning: standard input, line 2: decoded \x1b and all other backslash escapes; --no-escapes keeps them as they are
  $ view bptview k.db; press v v; screen 'drawing too' 11,13p
                            │   # key value
                            │   0   1 "한글한글한글한글한글한글한글한글한글한글"
                            │   1   2 "\x1b[2J"
  $ view LC_ALL=C NO_COLOR=1 bptview k.db; screen clean '3,6p;15,17p'; terminal capture-pane -t view -e -p | grep -c $'\033\\[[0-9;]*3[1-6]m'
                                      #p1===#
                                      # 1 2 #
                                      #=====#
  --------------------------------------------------------------------------------
                            |   # key value
                            |   0   1 "\xed\x95\x9c\xea\xb8\x80\xed\x95\x9c\xea\xb
                            |   1   2 "\x1b[2J"
  0
  [1]

Watching a split, and then a file that is cut short, emptied and written again.

  $ table slotted; view bptview --watch t.db; await clean
  $ echo "i 13 $(printf %060d 0)" > ops; cp t.db next.db; bptsh --leaf-order 3 next.db < ops; mv next.db t.db; screen changed '3,23p'
                                    ╔p7═╗
                                    ║ 7 ║
                                    ╚═╤═╝
                        ┌─────────────┴──────────────┐
                     ┌p2┴┐                      ┌*p6─┴───┐
                     │ 4 │                      │ 10 *12 │
                     └─┬─┘                      └────┬───┘
                 ┌─────┴─────┐           ┌───────────┼───────────┐
             ┌p1─┴───┐   ┌p3─┴───┐   ┌p4─┴───┐   ┌*p5┴───┐   ┌*p8┴───┐
             │ 1 2 3 │──→│ 4 5 6 │──→│ 7 8 9 │──→│ 10 11 │──→│ 12 13 │
             └───────┘   └───────┘   └───────┘   └───────┘   └───────┘
  ────────────────────────────────────────────────────────────────────────────────
   page (keys) first key    │ page 7: internal, 1 key, 0% full
   - 7 (1)                  │ parent      none
     + 2 (1)                │ is_leaf     0
  *  - 6 (2)                │ count       1
         4 (3) 7            │   #  child key
  *      5 (2) 10           │   0 page 2   7
  *      8 (2) 12           │   1 page 6
                            │
   4 pages changed (*): 0, 5, 6, 8
  $ resize '3*4096+10'; screen errors 1p
   t.db  slotted  4 pages                              watching, 0 keys, 2 errors
  $ resize 0; screen 'empty file' 23p
   t.db: not a table: it seems to be an empty file; showing what was read before
  $ screen 'no longer' 1p; rm t.db; screen gone '1p;23p'
   t.db  slotted  4 pages                             watching, no longer a table
   t.db  slotted  4 pages                              watching, the file is gone
   cannot open t.db: No such file or directory; showing what was read before
  $ table fixed; mv t.db next.db; mv next.db t.db; screen '12 keys, clean' 1p
   t.db  fixed  10 pages                                 watching, 12 keys, clean
