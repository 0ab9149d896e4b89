# The tests also build these over a machine of their own, in place of the three lib/sys sources.
struct_sources = \
	lib/struct/bucket.h \
	lib/struct/channel.c \
	lib/struct/counter.c \
	lib/struct/dict.c \
	lib/struct/glance.h \
	lib/struct/growth.c \
	lib/struct/list.c \
	lib/struct/map.c \
	lib/struct/pool.c lib/struct/pool.h \
	lib/struct/queue.c \
	lib/struct/record.c lib/struct/record.h \
	lib/struct/sloppy.c \
	lib/struct/table.c lib/struct/table.h \
	lib/struct/tally.c lib/struct/tally.h

library_sources += $(struct_sources) \
	lib/sys/entropy.c lib/sys/entropy.h \
	lib/sys/memory.c lib/sys/memory.h \
	lib/sys/percpu.c lib/sys/percpu.h
