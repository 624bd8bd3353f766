# The viewer. Its core needs no terminal, so the unit tests link it too.

VIEWER_CORE := $(call objects,tui/*/*.c)

# A replay connects, runs and explains a student's engine with bptcross's own code.
$(BUILD)/bin/bptview: $(call objects,tui/*.c) $(VIEWER_CORE) $(call objects,tools/bptcross/*/*.c) $(COMMON) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $(CURSES_LIBS) $(LDLIBS)
