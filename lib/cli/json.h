/* Writes a JSON document. `key` names a member of an object, and is null inside an array. */
#ifndef CONCLOCK_CLI_JSON_H
#define CONCLOCK_CLI_JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct json {
    FILE *stream;
    unsigned depth;
    /* Whether the innermost object or array has a member yet. */
    bool has_member;
};

/* Opens the top object with what every report has: "version", "report" and "command". */
struct json json_begin_report(FILE *stream, const char *report, char *const *command);

void json_begin_object(struct json *json, const char *key);
void json_end_object(struct json *json);
void json_begin_array(struct json *json, const char *key);
void json_end_array(struct json *json);

/* A null `value` is written as null, and a byte that is not UTF-8 as U+FFFD. */
void json_string(struct json *json, const char *key, const char *value);
void json_unsigned(struct json *json, const char *key, uint64_t value);
/* What is not finite is written as null. */
void json_number(struct json *json, const char *key, double value);
void json_bool(struct json *json, const char *key, bool value);
void json_null(struct json *json, const char *key);
/* A string such as "0x7f00": readers that hold numbers as doubles would round it. */
void json_address(struct json *json, const char *key, uint64_t value);
/* The members "exit_status" and "signal" from a status of wait(2). One of them is null. */
void json_wait_status(struct json *json, int status);

#endif
