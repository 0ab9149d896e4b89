/* Any name stays text, on a terminal and in JSON. */
#include "cli/text.h"
#include "cli/json.h"
#include "support/suite.h"

static const struct {
    const char *name;
    const char *on_terminal;
    const char *in_json;
} names[] = {
    {"f<a; \"b\\\">", "f<a; \"b\\\">", "\"f\\u003ca; \\\"b\\\\\\\">\""},
    {"\n\033\177", "\\x0a\\x1b\\x7f", "\"\\u000a\\u001b\\u007f\""},
    {"\u00e9\u4e16\U0001f512", "\u00e9\u4e16\U0001f512", "\"\u00e9\u4e16\U0001f512\""},
    /* A terminal's one-character CSI, and a line separator. */
    {"\xc2\x9b", "\\xc2\\x9b", "\"\\u009b\""},
    {"\xe2\x80\xa8", "\\xe2\\x80\\xa8", "\"\\u2028\""},
    /* Cut short, overlong, a surrogate, and past the last character. */
    {"\xe4\xb8", "\\xe4\\xb8", "\"\\ufffd\\ufffd\""},
    {"\xc0\xa2", "\\xc0\\xa2", "\"\\ufffd\\ufffd\""},
    {"\xed\xa0\x80", "\\xed\\xa0\\x80", "\"\\ufffd\\ufffd\\ufffd\""},
    {"\xf4\x90\x80\x80", "\\xf4\\x90\\x80\\x80", "\"\\ufffd\\ufffd\\ufffd\\ufffd\""},
};

START_TEST(a_name_is_escaped)
{
    char printed[2][64] = {"", ""};
    FILE *terminal = fmemopen(printed[0], sizeof printed[0], "w");
    struct json json = {.stream = fmemopen(printed[1], sizeof printed[1], "w")};

    text_print(terminal, STYLE_BAD, "%s", names[_i].name);
    json_string(&json, NULL, names[_i].name);
    fclose(terminal);
    fclose(json.stream);
    ck_assert_str_eq(printed[0], names[_i].on_terminal);
    ck_assert_str_eq(printed[1], names[_i].in_json);
}
END_TEST

START_TEST(a_duration_has_three_digits)
{
    ck_assert_str_eq(text_duration(0).text, "0 ns");
    ck_assert_str_eq(text_duration(999.7).text, "1.00 us");
    ck_assert_str_eq(text_duration(9.999e6).text, "10.0 ms");
    ck_assert_str_eq(text_duration(123.4e6).text, "123 ms");
    ck_assert_str_eq(text_duration(7200e9).text, "7200 s");
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("text");
    TCase *tcase = add_case(suite, "text");

    tcase_add_loop_test(tcase, a_name_is_escaped, 0, sizeof names / sizeof *names);
    tcase_add_test(tcase, a_duration_has_three_digits);
    return suite;
}
