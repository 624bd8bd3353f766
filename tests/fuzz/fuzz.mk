# The libFuzzer targets. Their inputs collect in $(BUILD)/fuzz-corpus.

.PHONY: fuzz fuzz-coverage
FUZZ_TARGETS ?= $(filter-out support,$(basename $(notdir $(wildcard tests/fuzz/*.c))))
FUZZ_OPTIONS ?= -max_total_time=600
FUZZ_CORPUS ?= $(abspath $(BUILD))/fuzz-corpus
FUZZ_MAKE = $(MAKE) CC=clang FUZZ_CORPUS="$(FUZZ_CORPUS)"
SEED_TRANSCRIPTS = $(wildcard fixtures/*.t fixtures/*/*.t) $(addprefix tests/cli/,bptload.t hostile.t logs.t repair.t)

DUMP_VIEWS := $(filter-out %/main.o,$(call objects,tools/bptdump/*.c))

$(BUILD)/tests/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/obj/tests/fuzz/support.o $(DUMP_VIEWS) \
		$(SHARED) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer $(LDLIBS)
.PRECIOUS: $(BUILD)/obj/%.o $(BUILD)/tests/fuzz-%

$(FUZZ_CORPUS)/seeded: $(SEED_TRANSCRIPTS) tests/scripts/seeds.py | all $(PLANTED)
	@rm -rf $(BUILD)/kept && mkdir -p $(BUILD)/kept
	@KEEP_FILES="$(abspath $(BUILD))/kept" $(RUN_TRANSCRIPTS) $(SEED_TRANSCRIPTS)
	python3 tests/scripts/seeds.py $(BUILD)/kept $(@D)
	@rm -rf $(BUILD)/kept && touch $@

# Tracing comparisons helps a fuzzer to guess words, but in loops over pages it is most of the time.
$(addprefix $(BUILD)/obj/libdb/,base/%.o check/%.o detect/%.o format/%.o read/%.o repair/%.o tree/%.o): \
	override SANITIZE += $(if $(filter %name.o,$@),,$(UNTRACED))

fuzz: $(FUZZ_CORPUS)/seeded
	+$(FUZZ_MAKE) BUILD=$(BUILD)/fuzz CFLAGS='-O1 -g' SANITIZE='$(SANITIZERS) -fsanitize=fuzzer-no-link' \
		UNTRACED=-fno-sanitize-coverage=trace-cmp \
		$(addprefix run-fuzz-,$(FUZZ_TARGETS))

# The entropic schedule would take a quarter of the time, with as many features as these have.
run-fuzz-%: $(BUILD)/tests/fuzz-%
	@mkdir -p $(FUZZ_CORPUS)/$*
	ASAN_OPTIONS=$(ASAN_MEMORY) LLVM_PROFILE_FILE=$(BUILD)/$*.profraw $< -artifact_prefix=$(BUILD)/$*- \
		-max_len=16384 -timeout=20 -entropic=0 -close_fd_mask=1 $(FUZZ_OPTIONS) $(FUZZ_CORPUS)/$* \
		> $(BUILD)/$*.log 2>&1 || { tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(BUILD)/$*.log)"

# Runs the collected inputs once more, and prints the share of lines that they reach.
fuzz-coverage: $(FUZZ_CORPUS)/seeded
	+$(FUZZ_MAKE) BUILD=$(BUILD)/coverage CFLAGS=-O1 SANITIZE='-fprofile-instr-generate -fcoverage-mapping -fsanitize=fuzzer-no-link' \
		FUZZ_OPTIONS=-runs=0 $(addprefix run-fuzz-,$(FUZZ_TARGETS))
	llvm-profdata merge -o $(BUILD)/coverage/all.profdata $(BUILD)/coverage/*.profraw
	@llvm-cov report -instr-profile $(BUILD)/coverage/all.profdata \
		$$(echo $(addprefix -object=$(BUILD)/coverage/tests/fuzz-,$(FUZZ_TARGETS)) | sed 's/-object=//') \
		| awk -f tests/fuzz/coverage.awk | sort
