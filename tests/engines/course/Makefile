# A small project in the shape of the current course's skeleton. It is correct: tests plant bugs.
CFLAGS += -g -Iinclude

main: src/main.c src/bpt.c src/file.c
	$(CC) $(CFLAGS) -o $@ $^
