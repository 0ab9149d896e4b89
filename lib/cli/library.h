/* Finds the libraries that belong to this copy of the command. */
#ifndef CONCLOCK_CLI_LIBRARY_H
#define CONCLOCK_CLI_LIBRARY_H

/*
 * Returns a new string that can stand in LD_PRELOAD, or ends the command. `name` is relative to
 * libdir. In the build tree, "conclock/tas.so" is Libtool's lib/conclock/.libs/tas.so.
 */
char *library_find(const char *name);

#endif
