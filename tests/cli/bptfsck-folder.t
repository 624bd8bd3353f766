A folder stands for the tables under it, whatever they are called. The table has each one's first
fault.

  $ mkdir -p class/kim/out class/lee class/.git class/none; echo notes > class/kim/README
  $ table fixed,byte-pointers; cp t.db class/kim/out/DATA1; cp t.db class/.git/old.db
  $ plant 1.sibling=4; cp t.db 'class/lee/<b>.db'; echo 'no table' > class/lee/mine.db; ln -s .. class/lee/loop
  $ bptfsck --junit out.xml class 2> messages | sed -n '/^file  /,$p'; cat messages
  file                 format                 records  verdict       first fault
  class/kim/out/DATA1  fixed,byte-pointers         12  clean
  class/lee/<b>.db     fixed,byte-pointers         12  damaged       sibling-skips-leaf at page 1
  class/lee/mine.db    -                            -  unrecognized
  3 files: 1 pass, 1 fail, 1 could not be checked
  bptfsck: passed over 2 files that are no tables under class
  bptfsck: class/lee/mine.db: not a table: it seems to be a text file

  $ sed 's/timestamp="[-0-9T:]\{19\}"/timestamp/' out.xml
  <?xml version="1.0" encoding="UTF-8"?>
  <testsuites>
    <testsuite name="bptfsck" tests="3" failures="1" errors="1" time="0" id="0" package="bpt-tools" hostname="localhost" timestamp>
      <properties/>
      <testcase classname="bptfsck" name="class/kim/out/DATA1" time="0"/>
      <testcase classname="bptfsck" name="class/lee/&#60;b&#62;.db" time="0">
        <failure type="sibling-skips-leaf" message="leaf 1 links to page 4, but the next leaf in key order is 3"></failure>
      </testcase>
      <testcase classname="bptfsck" name="class/lee/mine.db" time="0">
        <error type="unrecognized" message="class/lee/mine.db: not a table: it seems to be a text file"></error>
      </testcase>
      <system-out/>
      <system-err/>
    </testsuite>
  </testsuites>

A folder without tables is not a pass.

  $ bptfsck class/none class/kim/out/DATA1 > /dev/null
  bptfsck: there is no table under class/none
  [8]
