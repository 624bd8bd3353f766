# A small project in C++, with classes, templates and containers. It is correct: tests plant bugs.
CXXFLAGS += -g -std=c++17

libdb.a: tree.o
	$(AR) rcs $@ $^
