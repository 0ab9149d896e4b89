#include "cli/source.h"

#include "cli/memory.h"
#include "cli/spelling.h"

#include <dwarf.h>

/* Deeper than any real program's scopes; it bounds the recursion on a damaged file. */
#define NESTING_LIMIT 256

/* The functions around an address, outermost first. */
struct scopes {
    Dwarf_Addr address;
    Dwarf_Die functions[NESTING_LIMIT];
    size_t count;
};

static bool find_unit(Dwfl_Module *file, uint64_t address, Dwarf_Die *unit, Dwarf_Addr *bias)
{
    Dwarf *dwarf = dwfl_module_getdwarf(file, bias);

    if (dwarf == NULL)
        return false;
    if (dwarf_addrdie(dwarf, address - *bias, unit) != NULL)
        return true;
    /* clang writes no table of addresses. */
    for (Dwarf_CU *next = NULL; dwarf_get_units(dwarf, next, &next, NULL, NULL, unit, NULL) == 0;) {
        if (dwarf_haspc(unit, address - *bias) > 0)
            return true;
    }
    return false;
}

/*
 * dwarf_getscopes looks only inside what covers the address, but gcc puts a lambda's code inside
 * the function that declares it. A `thorough` search looks everywhere.
 */
/* NOLINTNEXTLINE(misc-no-recursion): NESTING_LIMIT bounds it. */
static bool descend(struct scopes *scopes, Dwarf_Die *parent, bool thorough, unsigned level)
{
    Dwarf_Die child;

    if (level == NESTING_LIMIT || dwarf_child(parent, &child) != 0)
        return false;
    do {
        const int tag = dwarf_tag(&child);
        const bool is_function = tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine;

        if ((is_function || tag == DW_TAG_lexical_block) &&
            dwarf_haspc(&child, scopes->address) > 0) {
            if (is_function)
                scopes->functions[scopes->count++] = child;
            descend(scopes, &child, false, level + 1);
            return true;
        }
        if ((thorough || tag == DW_TAG_namespace) && descend(scopes, &child, thorough, level + 1))
            return true;
    } while (dwarf_siblingof(&child, &child) == 0);
    return false;
}

static const char *string_of(Dwarf_Die *entry, unsigned name)
{
    Dwarf_Attribute attribute;

    return dwarf_formstring(dwarf_attr_integrate(entry, name, &attribute));
}

static Dwarf_Word number_of(Dwarf_Die *entry, unsigned name)
{
    Dwarf_Attribute attribute;
    Dwarf_Word number = 0;

    dwarf_formudata(dwarf_attr(entry, name, &attribute), &number);
    return number;
}

/* A mangled name has the class and the arguments; a plain one lacks a suffix like ".part.0". */
static const char *name_of(Dwarf_Die *function, const char *symbol)
{
    const char *name = string_of(function, DW_AT_linkage_name);

    if (name == NULL && (symbol == NULL || !is_mangled(symbol)))
        name = string_of(function, DW_AT_name);
    return name != NULL ? name : symbol;
}

static void describe(struct frame *frame, const char *name, const char *file, uint64_t line)
{
    if (name != NULL) {
        frame->function = demangle(name);
        frame->standard = is_standard_function(name);
    }
    if (file != NULL) {
        frame->file = format("%s", file);
        frame->line = (unsigned)line;
        frame->standard |= is_standard_file(file);
    }
}

size_t source_frames(Dwfl_Module *file, uint64_t address, const char *symbol, struct frame **frames)
{
    Dwarf_Die unit;
    Dwarf_Addr bias = 0;

    if (!find_unit(file, address, &unit, &bias)) {
        describe(*frames, symbol, NULL, 0);
        return 1;
    }

    struct scopes scopes = {.address = address - bias};
    Dwarf_Line *row = dwarf_getsrc_die(&unit, scopes.address);
    const char *path = dwarf_linesrc(row, NULL, NULL);
    Dwarf_Files *paths = NULL;
    int first_line = 0;
    size_t count = 0;

    dwarf_lineno(row, &first_line);
    dwarf_getsrcfiles(&unit, &paths, NULL);
    if (!descend(&scopes, &unit, false, 0))
        descend(&scopes, &unit, true, 0);

    uint64_t line = (uint64_t)first_line;

    /* An inlined function knows where it was called, which is the next frame's line. */
    for (; scopes.count > 1; scopes.count--) {
        Dwarf_Die *function = &scopes.functions[scopes.count - 1];

        describe(&(*frames)[count], name_of(function, NULL), path, line);
        (*frames)[count++].inlined = true;
        *frames = grow(*frames, count, sizeof **frames);
        path = dwarf_filesrc(paths, number_of(function, DW_AT_call_file), NULL, NULL);
        line = number_of(function, DW_AT_call_line);
    }
    describe(&(*frames)[count], scopes.count > 0 ? name_of(scopes.functions, symbol) : symbol, path,
             line);
    return count + 1;
}
