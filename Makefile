# bpt-tools. `make` builds, `make check` tests; README.md lists the other targets.

VERSION := $(shell sed -n 's/^.define BPT_VERSION "\(.*\)"/\1/p' libdb/include/bpt/error.h)
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PREFIX ?= /usr/local

WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual \
	-Wstrict-prototypes -Wmissing-prototypes -Wold-style-definition -Wwrite-strings -Wformat=2 \
	-Wundef -Wvla -Wno-missing-field-initializers $(if $(WERROR),-Werror)
FEATURES := -D_GNU_SOURCE -D_DARWIN_C_SOURCE -D_FILE_OFFSET_BITS=64
PROJECT_FLAGS = -std=c11 -pthread $(FEATURES) -Ilibdb/include $(INCLUDES) $(WARNINGS)

# $(call step,WORD) starts a command: it prints one short line, or with V=1 the whole command.
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
step = $(if $(filter 1,$(V)),,@$(if $(SILENT),,printf '  %-5s %s\n' $(1) $(or $(2),$@) && ))
LINK = $(call step,LINK)$(CC) -pthread $(CFLAGS) $(SANITIZE) $(LDFLAGS) -o $@ $^

# These are asked for only when used, so that `make deps` can come first in the same command.
# Apple's old ncurses declares its wide characters only for _XOPEN_SOURCE_EXTENDED.
CURSES_CFLAGS = $(filter -I%,$(shell $(PKG_CONFIG) --cflags ncursesw 2>/dev/null)) \
	-DNCURSES_WIDECHAR=1 -D_XOPEN_SOURCE_EXTENDED
CURSES_LIBS = $(shell $(PKG_CONFIG) --libs ncursesw 2>/dev/null || echo -lncurses)
ifeq ($(shell uname -s),Darwin)
LDLIBS += -liconv
endif

# Building and testing use all processors unless -j says otherwise. Other goals keep their order.
ifeq ($(MAKELEVEL)$(filter-out deps all check,$(MAKECMDGOALS))$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
endif

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(1)))
LIBRARY := $(BUILD)/lib/libdb.a
# The code that tools share is in archives, so that each program takes only what it uses.
SHARED := $(addprefix $(BUILD)/obj/,engine.a diagram.a report.a common.a)
TOOLS := bptfsck bptdump bptload bptsh bptcross
PROGRAMS := $(addprefix $(BUILD)/bin/,$(TOOLS) bptview)
MANUAL := $(wildcard man/*.[1-9]) $(BUILD)/man/bpt-findings.7

.PHONY: all clean deps demo
.DELETE_ON_ERROR:
.SECONDEXPANSION:

all: $(LIBRARY) $(PROGRAMS) $(MANUAL)

deps:
	@sh tools/packaging/deps.sh $(DEPS)

# With -j, whatever is asked for together with deps still has to wait for it.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))

$(BUILD)/obj/libdb/%.o: INCLUDES = -Ilibdb
$(BUILD)/obj/tools/%.o: INCLUDES = -Ilibdb -Itools
$(BUILD)/obj/tui/%.o: INCLUDES = -Ilibdb -Itools -Itui $(CURSES_CFLAGS)

$(BUILD)/obj/%.o: %.c Makefile | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(call step,CC,$<)$(CC) $(PROJECT_FLAGS) $(CPPFLAGS) $(CFLAGS) $(SANITIZE) -MMD -MP -c -o $@ $<

$(LIBRARY): $(call objects,libdb/*/*.c libdb/*/*/*.c)
$(BUILD)/obj/engine.a: $(filter-out $(call objects,tools/engine/template/*.c),$(call objects,tools/engine/*/*.c))
$(filter-out %/engine.a,$(SHARED)): $(BUILD)/obj/%.a: $$(call objects,tools/$$*/*.c)
$(LIBRARY) $(SHARED):
	@mkdir -p $(@D)
	$(call step,AR)rm -f $@ && $(AR) qcs $@ $^

$(addprefix $(BUILD)/bin/,$(TOOLS)): $(BUILD)/bin/%: $$(call objects,tools/$$*/*.c tools/$$*/*/*.c) $(SHARED) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $(LDLIBS)

# The engine library carries the sources that it builds into engines as arrays of lines.
TEMPLATES := $(patsubst tools/engine/%,$(BUILD)/gen/%.inc, tools/engine/event.h \
	$(wildcard tools/engine/template/* tools/engine/*/template/*))
$(BUILD)/gen/%.inc: tools/engine/%
	@mkdir -p $(@D)
	$(call step,GEN)sed -e '/^#include "engine/d' -e 's/[\\"]/\\&/g' -e 's/.*/"&",/' $< > $@
CARRIERS := $(call objects,tools/engine/*/adapter.c tools/engine/connect/runtime.c)
$(CARRIERS): $(TEMPLATES)
$(CARRIERS): INCLUDES += -I$(BUILD)/gen

# --version names the source by its checksum. A commit's name would miss changes that are not
# committed, and a tarball has none.
PRODUCT_SOURCES := Makefile $(sort $(shell find libdb tools tui -name '[!.]*.[ch]'))
$(BUILD)/obj/tools/common/build.o: $(PRODUCT_SOURCES)
$(BUILD)/obj/tools/common/build.o: INCLUDES += \
	-DSOURCE_CHECKSUM=\"$(shell cat $(PRODUCT_SOURCES) | cksum | awk '{ print $$1 }')\"

$(BUILD)/man/bpt-findings.7: man/bpt-findings.awk $(BUILD)/bin/bptfsck
	@mkdir -p $(@D)
	$(call step,GEN)$(BUILD)/bin/bptfsck --explain all | awk -f $< > $@

demo: all
	@rm -rf $(BUILD)/demo && mkdir -p $(BUILD)/demo
	@cd $(BUILD)/demo && PATH="$(abspath $(BUILD))/bin:$$PATH" sh "$(CURDIR)/tools/packaging/demo.sh"

include tui/tui.mk tests/tests.mk tests/portable.mk tests/fuzz/fuzz.mk tools/packaging/packaging.mk

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
