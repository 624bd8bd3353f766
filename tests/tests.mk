# Tests, linters and the benchmark.

.PHONY: check check-unit check-transcripts check-extras check-sanitized check-install check-corpus check-cases lint bench accept

UNIT := $(BUILD)/tests/unit
PLANTED := $(BUILD)/tests/planted
# The long ones come first, so that no processor idles at the end.
TRANSCRIPTS = $(sort $(wildcard tests/cli/*.t)) $(sort $(wildcard fixtures/*.t fixtures/*/*.t))
DOCUMENTS = README.md $(wildcard man/*.[1-9])
RUN_TRANSCRIPTS = BUILD="$(abspath $(BUILD))" CC="$(CC)" CXX="$(CXX)" SANITIZE="$(SANITIZE)" bash tests/scripts/transcripts.sh
CORPUS ?= ../shared/corpus
CASES ?= ../shared/cases

$(BUILD)/obj/tests/%.o: INCLUDES = -Ilibdb -Itools -Itui -Itests
# Criterion's macros do not pass these, and a test may ignore what it does not test.
$(BUILD)/obj/tests/unit/%.o: WARNINGS += -Wno-pedantic -Wno-format-nonliteral -Wno-missing-prototypes

$(UNIT): $(call objects,tests/unit/*.c) $(VIEWER_CORE) $(SHARED) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $(shell $(PKG_CONFIG) --libs criterion 2>/dev/null || echo -lcriterion) $(LDLIBS)

# It is not under test and starts thousands of times, so the sanitized tests use the plain one.
$(PLANTED): $(or $(PLAIN_PLANTED),$(call objects,tests/engines/planted.c) $(LIBRARY))
	@mkdir -p $(@D)
	$(if $(PLAIN_PLANTED),cp $< $@,$(LINK) $(LDLIBS))

# A faulty engine for the examples in the documents.
$(BUILD)/tests/engine: $(PLANTED)
	$(call step,GEN)printf '#!/bin/sh\nexec "%s" no-relink "$$@"\n' "$(abspath $<)" > $@ && chmod +x $@

check: check-unit check-transcripts

# Some tests wait for the clock, so one more runs than there are processors.
check-unit: $(UNIT)
	$(UNIT) --jobs $$(($$(getconf _NPROCESSORS_ONLN) + 1)) $(if $(ONLY),--filter '$(ONLY)')

check-transcripts: all $(BUILD)/tests/engine
	@$(RUN_TRANSCRIPTS) $(TRANSCRIPTS) $(DOCUMENTS)

# These need a browser, both compilers and a kernel that allows bwrap, so `check` leaves them out.
check-extras: all
	@$(RUN_TRANSCRIPTS) $(wildcard tests/extras/*.t)

# Rewrites the expected output of transcripts. Read the diff before committing it.
accept: all $(PLANTED)
	@$(RUN_TRANSCRIPTS) --accept $(or $(ONLY),$(TRANSCRIPTS))

# Without these settings, a leak or undefined behaviour is printed but the test still passes.
# The documents are left out because their engines run under a memory limit.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
# ASan reuses memory sooner, since page faults are slow on virtual machines.
ASAN_MEMORY := quarantine_size_mb=16:allocator_release_to_os_interval_ms=-1:clear_shadow_mmap_threshold=100000000
# With gcc's runtimes linked in, as clang's are anyway, a short run takes a quarter less time.
STATIC_RUNTIMES := -static-libasan -static-libubsan
check-sanitized: $(PLANTED)
	THOROUGH=1 ASAN_OPTIONS=abort_on_error=1:$(ASAN_MEMORY) $(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='-O1 -g' \
		SANITIZE='$(SANITIZERS)' PLAIN_PLANTED=$(PLANTED) DOCUMENTS= \
		LDFLAGS="$$($(CC) $(STATIC_RUNTIMES) -E -x c /dev/null >/dev/null 2>&1 && echo $(STATIC_RUNTIMES))" check

check-install: all
	MAKE="$(MAKE)" bash tests/scripts/install.sh $(VERSION) "$(abspath $(BUILD))"

check-corpus: all
	$(CORPUS)/score --bin $(BUILD)/bin
	$(CORPUS)/score --bin $(BUILD)/bin --corpus $(CORPUS)/recent
	python3 tests/scripts/update_corpus.py $(CORPUS) $(BUILD)/bin

check-cases: all
	$(CASES)/run --bin $(BUILD)/bin
	$(CASES)/run --bin $(BUILD)/bin --cases $(CASES)/open

C_FILES = $(shell find libdb tools tui tests -name '*.[ch]')
TIDY_STAMPS = $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

# The analyzer's budget for each function. This is its default; most of lint's time goes there.
ANALYZER_NODES ?= 225000

$(BUILD)/tidy/%.ok: % .clang-tidy $(filter %.h,$(C_FILES)) $(TEMPLATES)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- -std=c11 $(FEATURES) -Ilibdb/include -Ilibdb -Itools -Itui -Itests \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES) \
		-Itests/engines/course/include -I$(BUILD)/gen $(CURSES_CFLAGS) > $@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

lint: $(TIDY_STAMPS) all
	python3 tests/scripts/structure.py $(BUILD)/obj
	@clang-format --dry-run --Werror $(C_FILES)
	shellcheck .ci/run $(shell find tools tests -name '*.sh' -o -name '*.bash')
	flake8 --max-line-length 100 tests
	mandoc -Tlint -Wwarning $(MANUAL)

$(BUILD)/tests/measure: $(call objects,tests/bench/measure.c)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/tests/single-ops: $(call objects,tests/bench/single_ops.c) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -lsqlite3 $(LDLIBS)

SIZES ?= 1000000 10000000
bench: all $(BUILD)/tests/measure $(BUILD)/tests/single-ops
	bash tests/bench/bench.sh "$(abspath $(BUILD))" $(SIZES)
