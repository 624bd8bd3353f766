# Installing and packaging.

BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
INSTALL ?= install

# dash and zsh leave the ~ of PREFIX=~/.local alone, and the pkg-config file needs whole paths.
from_home = $(patsubst ~,$(HOME),$(patsubst ~/%,$(HOME)/%,$(1)))
whole_path = $(if $(filter-out /%,$(firstword $(1))),$(CURDIR)/)$(1)
$(foreach folder,BINDIR LIBDIR INCLUDEDIR DATADIR MANDIR, \
	$(eval override $(folder) := $$(call whole_path,$$(call from_home,$$($(folder))))))
override DESTDIR := $(call from_home,$(DESTDIR))

# Berkeley DB also has a db.h and a libdb.a, so ours get folders of their own, and -l another name.
OWN_LIBDIR = $(LIBDIR)/bpt-tools
OWN_INCLUDEDIR = $(INCLUDEDIR)/bpt-tools
COMPLETIONS = $(DATADIR)/bash-completion/completions
installed_page = "$(DESTDIR)$(MANDIR)/man$(subst .,,$(suffix $(1)))/$(notdir $(1))"
SOURCES := Makefile README.md libdb tools tui fixtures tests man .ci .clang-format .clang-tidy .gitignore

.PHONY: install uninstall dist deb

install: all
	$(INSTALL) -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(OWN_LIBDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" \
		"$(DESTDIR)$(OWN_INCLUDEDIR)/bpt" "$(DESTDIR)$(COMPLETIONS)" \
		$(foreach section,1 3 5 7,"$(DESTDIR)$(MANDIR)/man$(section)")
	$(INSTALL) -m 755 $(PROGRAMS) "$(DESTDIR)$(BINDIR)"
	$(INSTALL) -m 644 $(LIBRARY) "$(DESTDIR)$(OWN_LIBDIR)"
	ln -sf libdb.a "$(DESTDIR)$(OWN_LIBDIR)/libbpt-tools.a"
	$(INSTALL) -m 644 libdb/include/*.h "$(DESTDIR)$(OWN_INCLUDEDIR)"
	$(INSTALL) -m 644 libdb/include/bpt/*.h "$(DESTDIR)$(OWN_INCLUDEDIR)/bpt"
	sed -e 's|@INCLUDEDIR@|$(OWN_INCLUDEDIR)|' -e 's|@LIBDIR@|$(OWN_LIBDIR)|' -e 's|@VERSION@|$(VERSION)|' \
		-e 's|@LIBS@|$(LDLIBS)|' tools/packaging/bpt-tools.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/bpt-tools.pc"
	chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/bpt-tools.pc"
	$(foreach page,$(MANUAL),$(INSTALL) -m 644 $(page) $(call installed_page,$(page)) &&) true
	$(foreach tool,$(notdir $(PROGRAMS)),$(INSTALL) -m 644 tools/packaging/completion.bash "$(DESTDIR)$(COMPLETIONS)/$(tool)" &&) true

uninstall:
	rm -rf "$(DESTDIR)$(OWN_LIBDIR)" "$(DESTDIR)$(OWN_INCLUDEDIR)"
	rm -f "$(DESTDIR)$(LIBDIR)/pkgconfig/bpt-tools.pc" $(foreach page,$(MANUAL),$(call installed_page,$(page))) \
		$(foreach tool,$(notdir $(PROGRAMS)),"$(DESTDIR)$(BINDIR)/$(tool)" "$(DESTDIR)$(COMPLETIONS)/$(tool)")

dist:
	rm -rf $(BUILD)/bpt-tools-$(VERSION) && mkdir -p $(BUILD)/bpt-tools-$(VERSION)
	cp -R $(SOURCES) $(BUILD)/bpt-tools-$(VERSION)
	tar -C $(BUILD) -czf $(BUILD)/bpt-tools-$(VERSION).tar.gz bpt-tools-$(VERSION)
	rm -rf $(BUILD)/bpt-tools-$(VERSION)

deb: all
	rm -rf $(BUILD)/deb
	$(MAKE) install PREFIX=/usr DESTDIR="$(abspath $(BUILD))/deb"
	sh tools/packaging/deb.sh $(BUILD)/deb $(VERSION) $(BUILD)
