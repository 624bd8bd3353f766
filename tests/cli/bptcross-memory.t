An engine that takes 100 MiB and then waits, on a system that ignores limits on address space.

  $ cat > hog.c <<'END'
  > #include <stdlib.h>
  > #include <string.h>
  > #include <unistd.h>
  > int main(void) { for (int i = 0; i < 100; i++) memset(malloc(1 << 20), 1, 1 << 20); pause(); }
  > END
  $ $CC -O0 -w -o hog hog.c; printf 'i 1 one\nf 1\n' > one.log
  $ shim NO_ADDRESS_LIMIT=1 bptcross --memory-limit 30M --timeout 600 --ops one.log --blame ./hog | grep -o 'it used up[^"]*' | uniq
  it used up the memory limit of 30 MiB

An engine within the limit is left alone.

  $ shim NO_ADDRESS_LIMIT=1 bptcross --ops one.log --blame bptsh > /dev/null
