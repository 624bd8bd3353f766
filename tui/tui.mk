# The viewer. Its core needs no terminal, so the unit tests link it too.

VIEWER_CORE := $(call objects,tui/*/*.c)

$(BUILD)/bin/bptview: $(call objects,tui/*.c) $(VIEWER_CORE) $(SHARED) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $(CURSES_LIBS) $(LDLIBS)
