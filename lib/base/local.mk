core_sources += lib/base/annotate.h lib/base/atomic.h lib/base/attributes.h
