/* The report for programs, and the page that draws it. doc/profile.md describes every member. */
#include "cli/profile.h"

/* profile.mk makes these from the files of the same names. */
extern const unsigned char profile_page_html[];
extern const unsigned char profile_page_js[];

static void write_sites(struct json *json, const char *key, const struct sites *sites)
{
    json_begin_array(json, key);
    for (size_t index = 0; index < sites->count; index++) {
        const struct site *site = &sites->items[index];

        json_begin_object(json, NULL);
        json_unsigned(json, "wait_ns", site->time);
        if (site->role != ROLE_HOLDER)
            json_unsigned(json, "waits", site->count);
        if (site->role == ROLE_READER || site->role == ROLE_WRITER)
            json_string(json, "access", site->role == ROLE_READER ? "read" : "write");
        stack_json(json, "stack", site->stack);
        json_end_object(json);
    }
    json_end_array(json);
}

static void write_object(struct json *json, const struct object *object)
{
    json_begin_object(json, NULL);
    json_string(json, "kind", object_kind_name(object->kind));
    json_string(json, "name", object->name);
    json_address(json, "address", object->address);
    json_unsigned(json, "pid", object->pid);
    json_unsigned(json, "waits", object->count);
    json_unsigned(json, "unfinished_waits", object->unfinished);
    json_unsigned(json, "wait_ns", object->time);
    json_unsigned(json, "median_wait_ns", object->median);
    json_unsigned(json, "worst_wait_ns", object->worst);
    write_sites(json, "waiters", &object->waiters);
    if (object->kind != OBJECT_CONDITION)
        write_sites(json, "holders", &object->holders);
    json_end_object(json);
}

static void write_ranking(struct json *json, const char *key, const struct ranking *ranking)
{
    json_begin_array(json, key);
    for (size_t index = 0; index < ranking->count; index++)
        write_object(json, &ranking->items[index]);
    json_end_array(json);
}

void profile_write_json(FILE *stream, const struct profile *profile, const struct profile_run *run)
{
    struct json json = json_begin_report(stream, "profile", run->command);

    json_string(&json, "lock", run->lock);
    json_wait_status(&json, run->child.status);
    json_unsigned(&json, "wall_ns", run->child.wall_time);
    json_unsigned(&json, "cpu_ns", run->child.cpu_time);
    json_bool(&json, "recorded", profile->recorded);
    json_bool(&json, "damaged", profile->snapshot->damaged != 0);
    json_unsigned(&json, "dropped_waits", profile->snapshot->dropped);
    json_unsigned(&json, "dropped_wait_ns", profile->snapshot->dropped_time);
    json_unsigned(&json, "lock_wait_ns", profile->locks.time);
    json_unsigned(&json, "condition_wait_ns", profile->conditions.time);
    json_unsigned(&json, "omitted_locks", profile->locks.omitted);
    json_unsigned(&json, "omitted_conditions", profile->conditions.omitted);
    write_ranking(&json, "locks", &profile->locks);
    write_ranking(&json, "conditions", &profile->conditions);
    json_end_object(&json);
}

/* The program's names are only in the JSON, which has no '<', and the script sets them as text. */
void profile_write_html(FILE *stream, const struct profile *profile, const struct profile_run *run)
{
    fprintf(stream, "%s<script id=\"profile\" type=\"application/json\">\n", profile_page_html);
    profile_write_json(stream, profile, run);
    fprintf(stream, "</script>\n<script type=\"module\">\n%s</script>\n", profile_page_js);
}
