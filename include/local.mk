include_HEADERS = include/conclock.h include/conclock.hpp

conclockincludedir = $(includedir)/conclock
conclockinclude_HEADERS = \
	include/conclock/api.h \
	include/conclock/barrier.h \
	include/conclock/cas.h \
	include/conclock/channel.h \
	include/conclock/cond.h \
	include/conclock/counter.h \
	include/conclock/dict.h \
	include/conclock/list.h \
	include/conclock/llsc.h \
	include/conclock/map.h \
	include/conclock/mcs.h \
	include/conclock/mutex.h \
	include/conclock/once.h \
	include/conclock/park.h \
	include/conclock/qlock.h \
	include/conclock/queue.h \
	include/conclock/rwlock.h \
	include/conclock/sem.h \
	include/conclock/sloppy.h \
	include/conclock/tas.h \
	include/conclock/ticket.h \
	include/conclock/twophase.h \
	include/conclock/yield.h
