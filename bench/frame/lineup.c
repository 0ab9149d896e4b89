#include "frame/lineup.h"

#include "frame/machine.h"
#include "frame/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const struct contender *contender_find(const struct family *family, const char *name)
{
    for (const struct contender *contender = family->contenders; contender->name; contender++)
        if (strcmp(contender->name, name) == 0)
            return contender;
    return NULL;
}

static bool is_path(const char *word)
{
    return strpbrk(word, "/=") != NULL;
}

bool lineup_admits(const struct family *family, const char *word)
{
    return is_path(word) ? family->shim_adapter != NULL : contender_find(family, word) != NULL;
}

static struct entrant *new_entrant(struct lineup *lineup)
{
    if (lineup->count == MOST_ENTRANTS)
        die("more than %u contenders", MOST_ENTRANTS);
    return memset(&lineup->entrant[lineup->count++], 0, sizeof(struct entrant));
}

static void enter_contender(struct entrant *entrant, const struct contender *contender)
{
    const char *build = machine_build_folder();

    text_format(entrant->name, sizeof entrant->name, "%s", contender->name);
    entrant->contender = contender;
    entrant->role = contender->role;
    if (contender->preload)
        text_format(entrant->preload, PATH_MAX, "%s/%s", build, contender->preload);
    if (contender->module)
        text_format(entrant->module, PATH_MAX, "%s/bench/.libs/%s.so", build, contender->module);

    const char *file = contender->module ? entrant->module : entrant->preload;

    if (!*file || access(file, R_OK) == 0)
        return;
    entrant->status = STATUS_MISSING;
    if (contender->package)
        text_format(entrant->message, MESSAGE_BYTES,
                    "needs %s, then configure and `make bench-adapters`", contender->package);
    else
        text_format(entrant->message, MESSAGE_BYTES, "not built: run `make%s`",
                    contender->module ? " bench-adapters" : "");
}

static void enter_shim(struct entrant *entrant, const char *word)
{
    const char *equals = strchr(word, '=');
    const char *path = equals ? equals + 1 : word;

    if (!realpath(path, entrant->preload))
        die("no shim at '%s': %s", path, strerror(errno));
    if (equals)
        text_format(entrant->name, sizeof entrant->name, "%.*s", (int)(equals - word), word);
    else
        text_format(entrant->name, sizeof entrant->name, "%s", strrchr(path, '/') + 1);
    entrant->role = ROLE_OURS;
}

void lineup_choose(struct lineup *lineup, const struct shape *shape, const char *names)
{
    const struct family *family = shape->family;
    struct words words = {.rest = names ? names : family->usual, .separator = ','};

    lineup->shape = shape;
    lineup->count = 0;
    if (!words.rest)
        for (const struct contender *contender = family->contenders; contender->name; contender++)
            enter_contender(new_entrant(lineup), contender);
    while (words_next(&words)) {
        if (!lineup_admits(family, words.word))
            continue;
        if (is_path(words.word))
            enter_shim(new_entrant(lineup), words.word);
        else
            enter_contender(new_entrant(lineup), contender_find(family, words.word));
    }
}
