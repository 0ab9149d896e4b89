#include "cli/json.h"

#include "cli/text.h"

#include <inttypes.h>
#include <math.h>
#include <sys/wait.h>

/* Goes up when a member of any report goes away or changes its meaning, not when one is added. */
#define JSON_VERSION 1

static void write_string(FILE *stream, const char *text)
{
    fputc('"', stream);
    while (*text != '\0') {
        const char *const start = text;
        const uint32_t character = text_decode(&text);

        if (character == NOT_UTF8)
            fputs("\\ufffd", stream);
        else if (character == '"' || character == '\\')
            fprintf(stream, "\\%c", *start);
        else if (character == '<' || !text_is_printable(character)) /* '<' could end a <script> */
            fprintf(stream, "\\u%04" PRIx32, character);
        else
            fwrite(start, 1, (size_t)(text - start), stream);
    }
    fputc('"', stream);
}

static void new_line(const struct json *json)
{
    fprintf(json->stream, "\n%*s", (int)(2 * json->depth), "");
}

static void begin_member(struct json *json, const char *key)
{
    if (json->has_member)
        fputc(',', json->stream);
    if (json->depth > 0)
        new_line(json);
    if (key != NULL) {
        write_string(json->stream, key);
        fputs(": ", json->stream);
    }
    json->has_member = true;
}

static void begin(struct json *json, const char *key, char bracket)
{
    begin_member(json, key);
    fputc(bracket, json->stream);
    json->depth++;
    json->has_member = false;
}

static void end(struct json *json, char bracket)
{
    json->depth--;
    if (json->has_member)
        new_line(json);
    fputc(bracket, json->stream);
    json->has_member = true;
    if (json->depth == 0)
        fputc('\n', json->stream);
}

struct json json_begin_report(FILE *stream, const char *report, char *const *command)
{
    struct json json = {.stream = stream};

    json_begin_object(&json, NULL);
    json_unsigned(&json, "version", JSON_VERSION);
    json_string(&json, "report", report);
    json_begin_array(&json, "command");
    for (; *command != NULL; command++)
        json_string(&json, NULL, *command);
    json_end_array(&json);
    return json;
}

void json_begin_object(struct json *json, const char *key)
{
    begin(json, key, '{');
}

void json_end_object(struct json *json)
{
    end(json, '}');
}

void json_begin_array(struct json *json, const char *key)
{
    begin(json, key, '[');
}

void json_end_array(struct json *json)
{
    end(json, ']');
}

void json_string(struct json *json, const char *key, const char *value)
{
    if (value == NULL) {
        json_null(json, key);
    } else {
        begin_member(json, key);
        write_string(json->stream, value);
    }
}

void json_unsigned(struct json *json, const char *key, uint64_t value)
{
    begin_member(json, key);
    fprintf(json->stream, "%" PRIu64, value);
}

void json_number(struct json *json, const char *key, double value)
{
    if (isfinite(value)) {
        begin_member(json, key);
        fprintf(json->stream, "%.9g", value);
    } else {
        json_null(json, key);
    }
}

void json_bool(struct json *json, const char *key, bool value)
{
    begin_member(json, key);
    fputs(value ? "true" : "false", json->stream);
}

void json_null(struct json *json, const char *key)
{
    begin_member(json, key);
    fputs("null", json->stream);
}

void json_address(struct json *json, const char *key, uint64_t value)
{
    begin_member(json, key);
    fprintf(json->stream, "\"0x%" PRIx64 "\"", value);
}

void json_wait_status(struct json *json, int status)
{
    json_number(json, "exit_status", WIFEXITED(status) ? (double)WEXITSTATUS(status) : NAN);
    json_number(json, "signal", WIFSIGNALED(status) ? (double)WTERMSIG(status) : NAN);
}
