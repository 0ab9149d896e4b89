core_sources += lib/sync/cond.c lib/sync/cond.h

library_sources += lib/sync/cond_api.c
