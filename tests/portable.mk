# The tools on another C library and on a big-endian machine. The viewer needs ncurses, so not it.

.PHONY: check-portable
PORTABLE_TOOLS := bptfsck bptdump bptload bptsh
CC_FOR_musl := musl-gcc
CC_FOR_s390x := s390x-linux-gnu-gcc
RUNNER_FOR_s390x := qemu-s390x

check-portable: check-on-musl check-on-s390x

# The fixtures get the viewer and the faulty engine from the native build, and so mix the two.
check-on-%: all $(PLANTED)
	$(MAKE) BUILD=$(BUILD)/$*/real CC=$(CC_FOR_$*) CFLAGS=-O1 LDFLAGS=-static \
		$(addprefix $(BUILD)/$*/real/bin/,$(TOOLS))
	@mkdir -p $(BUILD)/$*/bin
	@for tool in $(PORTABLE_TOOLS); do \
		printf '#!/bin/sh\nexec $(RUNNER_FOR_$*) "%s" "$$@"\n' "$(abspath $(BUILD))/$*/real/bin/$$tool" \
			> $(BUILD)/$*/bin/$$tool && chmod +x $(BUILD)/$*/bin/$$tool; done
	bash tests/scripts/same_bytes.sh "$(abspath $(BUILD))/bin" "$(abspath $(BUILD))/$*/bin"
	PATH="$(abspath $(BUILD))/bin:$(abspath $(BUILD))/tests:$$PATH" BUILD="$(abspath $(BUILD))/$*" SANITIZE= \
		bash tests/scripts/transcripts.sh $(wildcard fixtures/*/*.t)
