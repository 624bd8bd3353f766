The class's page as a real browser parses it. Names and an engine's output stay text.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ course '김철수' '/left->next = right->next;/d'
  $ course '<img src=x>' 's|^    left->next = right->next;|puts("</pre><script>document.title = 1</script> 오류"); abort();|'
  $ bptcross --grade --workload basic --html class.html --junit class.xml '김철수' '<img src=x>' > /dev/null
  [4]
  $ as_root=; [[ $(id -u) == 0 ]] && as_root=--no-sandbox
  $ chromium --headless $as_root --disable-gpu --disable-quic --no-first-run --disable-background-networking \
  >     --disable-component-update --disable-sync --user-data-dir="$PWD/profile" --dump-dom "file://$PWD/class.html" > dom.html 2> /dev/null
  $ ask() { xmllint --html --encode UTF-8 --xpath "$1" dom.html 2> /dev/null; }
  $ ask 'count(//script | //img | //link | //*[@src])'; ask 'string(//title)'
  0
  The class's results
  $ ask 'string(//tbody/tr[1]/th)'; ask 'string(//tbody/tr[2]/th)'
  김철수
  <img src=x>
  $ ask 'string(//section[2]//pre[1])'
  </pre><script>document.title = 1</script> 오류

Each name leads to that student's report, which has its drawings.

  $ ask 'count(//tbody//a[substring(@href, 2) = //section/@id])'; ask 'count(//section[1]//svg)'; ask 'count(//section[1]//rect[@class="faulty"])'
  2
  3
  1

The same names are text in the XML.

  $ xmllint --xpath 'string(//testsuite[2]/@name)' class.xml
  <img src=x>

At the width of a laptop and of a phone nothing is cut off, and a click on a title sorts the rows.
The page forbids scripts, so the test lifts that to measure it.

  $ course ahn; bptcross --grade --workload cases --html class.html ahn '김철수' > /dev/null
  [4]
  $ sed -i 's/Content-Security-Policy/none/' class.html; cat >> class.html <<'END'
  > <script>
  > const first = () => [...document.querySelectorAll("tbody th")].sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)[0].textContent
  > const before = first(), room = document.documentElement
  > document.querySelector("th.score label").click()
  > document.title = [room.scrollWidth <= room.clientWidth, before, first()].join(" ")
  > </script>
  > END
  $ for width in 1300 390; do
  >     chromium --headless $as_root --disable-gpu --disable-quic --no-first-run --disable-background-networking --window-size=$width,800 \
  >         --disable-component-update --disable-sync --user-data-dir="$PWD/profile" --dump-dom "file://$PWD/class.html" > dom.html 2> /dev/null
  >     ask 'string(//title)'
  > done
  true ahn 김철수
  true ahn 김철수
