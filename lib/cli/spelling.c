#include "cli/spelling.h"

#include "cli/memory.h"

#include <dlfcn.h>
#include <string.h>

typedef char *demangler(const char *symbol, char *buffer, size_t *size, int *status);

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool starts_with_any(const char *text, const char *const *prefixes)
{
    for (; *prefixes != NULL; prefixes++) {
        if (starts_with(text, *prefixes))
            return true;
    }
    return false;
}

bool is_mangled(const char *symbol)
{
    return starts_with(symbol, "_Z");
}

/* Loaded on demand: the command builds without C++, and a C++ program brings its library. */
static demangler *find_demangler(void)
{
    static const char *const libraries[] = {"libstdc++.so.6", "libc++abi.so.1"};
    static demangler *found;
    static size_t tried;

    while (found == NULL && tried < COUNT_OF(libraries)) {
        void *library = dlopen(libraries[tried++], RTLD_LAZY);

        if (library != NULL)
            found = (demangler *)dlsym(library, "__cxa_demangle");
    }
    return found;
}

char *demangle(const char *symbol)
{
    demangler *decode = is_mangled(symbol) ? find_demangler() : NULL;
    int status = 0;
    char *name = decode != NULL ? decode(symbol, NULL, NULL, &status) : NULL;

    return name != NULL ? name : format("%s", symbol);
}

static int bracket_change(char character)
{
    return (character == '(' || character == '<') - (character == ')' || character == '>');
}

void drop_arguments(char *name)
{
    static const char anonymous[] = "(anonymous namespace)::";
    int level = 0;

    /* Operators such as << and -> are not brackets. */
    for (const char *next = name; *next != '\0' && level >= 0; next++)
        level += bracket_change(*next);
    if (level != 0)
        return;

    for (const char *next = name; *next != '\0'; next++) {
        const int before = level;

        if (starts_with(next, anonymous)) {
            next += strlen(anonymous) - 1;
            continue;
        }
        level += bracket_change(*next);
        if (before == 0 || level == 0)
            *name++ = *next;
    }
    *name = '\0';
}

bool is_standard_function(const char *symbol)
{
    /* A template's demangled name starts with its return type; the mangled one, with its scope. */
    static const char *const scopes[] = {"St", "9__gnu_cxx", "5boost", "3std", NULL};
    static const char *const helpers[] = {"__gthread_", "__glibcxx_", NULL};

    if (!is_mangled(symbol))
        return starts_with_any(symbol, helpers);
    symbol += strlen("_Z");
    symbol += strspn(symbol, "ZNKL");
    return starts_with_any(symbol, scopes) ||
           starts_with_any(symbol + strspn(symbol, "0123456789"), helpers);
}

bool is_standard_file(const char *path)
{
    return (strstr(path, "/include/") != NULL && strstr(path, "/c++/") != NULL) ||
           strstr(path, "/include/boost/") != NULL;
}

bool is_standard_module(const char *path)
{
    static const char *const libraries[] = {
        "libc.so",     "libc-2.",  "libpthread",   "libstdc++.so",    "libc++.so", "libc++abi.so",
        "libgcc_s.so", "ld-linux", "libatomic.so", "libboost_thread", NULL};

    return starts_with_any(basename(path), libraries);
}
