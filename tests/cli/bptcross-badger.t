A BadgerDB project needs no flag. A correct one passes, and what projects differ in is a note.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ badger p; bptcross --blame p --workload cases --workload basic | grep -v ': pass$'
  115 cases: 80 pass, 0 fail, 35 skipped
    delete, leaf merge and borrowing, internal merge and borrowing: skipped, as it has no deleteEntry
    leaf split with double keys, internal split with double keys: skipped, as btree.h lacks the usual structs for double keys
    leaf split with string keys, internal split with string keys: skipped, as btree.h lacks the usual structs for string keys
  
  score: 100 of 100
    not tested, and not in the score: delete, merge
  workloads that pass: basic
  p: no failure in the chosen workloads (seed 1): every answer was right and every file sound.
  $ faults() { bptcross --blame p --budget 0 --json "$@" | jq -r '.faults[] | "\(.case // "log"): \(.cause)", (.suspects[0] | "-> \(.function):\(.line) \(.why)")'; }

A mistake in an internal split is found with small pages, and the report says so.

  $ badger p 's/at > kept ? right : node, at > kept ?/at >= kept ? right : node, at >= kept ?/; s/at - kept - 1 : at/std::max(at - kept - 1, 0) : at/'
  $ bptcross --blame p --budget 0 --keep kept > report; grep -m 3 -E 'fails case|reduced size|^p/' report; grep '^note' report
  p fails case "internal split, keys from both ends": damaged file
  This was found at a reduced size, in a copy with pages of 128 bytes, int keys.
  p/src/btree.cpp:97: badgerdb::BTreeIndex::insertChild stored that value; line 101 wrote page 37 (observed)
  note: startScan on a range without keys should throw NoSuchKeyFoundException, but it threw nothing
  note: reopening with another key type should throw BadIndexInfoException, but it threw nothing

The kept log names that size, so it repeats the failure. The kept table opens with its format.

  $ head -2 kept/failure.log; faults --ops kept/failure.log | head -1
  # for pages of 128 bytes, int keys
  i 49150 4294967 447
  log: insert 50060 split leaf 4 into itself and the new leaf 36 and split internal page 28 into itself and the new page 37, but got a step wrong: in page 37, leaf 34 comes before leaf 36, but its keys come after
  $ bptfsck kept/before.db
  bptfsck: kept/before.db: it seems to be a BadgerDB index with pages of 128 bytes; give its --format, such as badger,key=int,page=128
  [8]
  $ format=badger,key=int,page=128,leaf=10:0:4:44:124,internal=14:0:4:8:64,root=internal
  $ bptfsck --format $format kept/before.db; bptdump --format $format --records kept/before.db | head -2
  kept/before.db: badger,key=int,page=128,leaf=10:0:4:44:124,internal=14:0:4:8:64,root=internal, 36 pages, height 3, 160 entries
  kept/before.db: clean.
  49150	4294967	447
  49160	4294967	457
  $ bptsh --format $format kept/before.db < /dev/null
  bptsh: an index with pages of 128 bytes can only be read
  [8]
  $ bptload --format $format new.db < /dev/null
  bptload: an index with pages of 128 bytes can only be read
  [8]

A wrong scan, a missing exception and a root that is not saved are three faults.

  $ badger p 's/ - (highOp == LT);/;/; /if (\*(const int \*)low > /,+1d; s/^    setRoot(number);/    rootPageNum = number;/'; faults --workload cases
  internal split, ascending keys: insert 50800 split leaf 17 into itself and the new leaf 18, split internal page 2 into itself and the new page 19 and made page 20 the new root, but left out a step: the meta page's root should have become page 20; it is still page 2
  -> badgerdb::BTreeIndex::insertEntry:145 changed another page; the missing step belongs near it
  scan with bounds on keys, GTE and LT: scan from 50000 to below 50030 (line 33) gave key 50030, which is outside the range
  -> badgerdb::BTreeIndex::scanNext:183 searched leaf 3, where that key belongs
  exception, a scan with low above high: a scan with low above high should throw BadScanrangeException, but it threw nothing
  -> badgerdb::BTreeIndex::startScan:167 ended in that way, after this line

Each rule of the buffer manager is reported with the line that broke it.

  $ { echo '# for pages of 128 bytes, int keys'; seq 50010 10 50400 | sed 's/.*/i & 1 1/'; echo '# scan 50000 60000'; echo '# reopen'; } > small.log
  $ badger p 's/unPinPage(file, number, below.page != 0)/unPinPage(file, number, !below.page)/'; faults --ops small.log
  log: insert 50100: page 2 was changed, but unpinned with dirty = false
  -> badgerdb::BTreeIndex::insertBelow:131 made the call: page 2 was changed, but unpinned with dirty = false
  $ badger p '/^    own->ridArray\[at\] = id;/d; /the new leaf/{n;s/$/ own->ridArray[at] = id;/}'; faults --ops small.log
  log: opening and closing the table: page 3 was changed after it was unpinned
  -> badgerdb::BTreeIndex::insertIntoLeaf:82 made the call: page 3 was changed after it was unpinned
  $ badger p '/^    bufMgr->unPinPage(file, number, below/d'; faults --ops small.log
  log: close and reopen the table, in badgerdb::BTreeIndex::~BTreeIndex: it died of signal 6 (Aborted); its last words: terminate called after throwing an instance of 'badgerdb::PagePinnedException'
  -> badgerdb::BTreeIndex::insertBelow:126 made the call: page 2 is still pinned when the file is flushed
  $ badger p 's/ && leaf->rightSibPageNo) {/) {/'; faults --ops small.log
  log: scan from 50000 to 60000, in badgerdb::BTreeIndex::endScan: it died of signal 6 (Aborted); its last words: terminate called after throwing an instance of 'badgerdb::ScanNotInitializedException'
  -> badgerdb::BTreeIndex::scanNext:182 made the call: page 0 was read, which does not exist; the file then takes no more writes

A node that is larger than its page is blamed on its struct. Code with the real sizes in it is not shrunk.

  $ badger p; edit p/src/btree.h 's/(Page::SIZE - 12) \/ 8/(Page::SIZE - 8) \/ 8/'; faults --workload cases | head -2
  internal split, descending keys: insert 49200 split leaf 3 into itself and the new leaf 18, but got a step wrong: 2 records, keys 49240 to 49250, were lost: together the leaves should have 11 records and have 9
  -> NonLeafNodeInt:30 is larger than a page, and page 2 has no room for more entries
  $ badger p 's/leaf->used == LEAF_SIZE/leaf->used == 682/'; bptcross --blame p --workload cases --workload basic | grep -E 'cases:|skipped, as|no failure'
  115 cases: 0 pass, 0 fail, 115 skipped
    create an index, insert, leaf split, internal split and 23 more: skipped, as it cannot be built with small pages: its code has the number 682, which fits only the real size
  p: no failure in the chosen workloads (seed 1): every answer was right and every file sound.

A stub, a project that does not compile and a lone source each say what they lack.

  $ badger p 's/^    name = relation.*/    return;/; s/^    Split split = insertBelow(rootPageNum.*/    return; Split split;/'; bptcross --blame p
  bptcross: p: it is not finished: it does not use any page of an index file
  [8]
  $ badger p 's/int low = 0;/int low = zero;/'; bptcross --blame p 2>&1 | cut -d: -f1-5
  bptcross: p: it does not compile: src/btree.cpp:115
  $ mkdir lone; cp p/src/btree.cpp lone; bptcross --blame lone
  bptcross: lone: it lacks BadgerDB's buffer.cpp; --skeleton FOLDER adds the course's files
  [8]
