#!/usr/bin/env bash
# Each format says what it should, and a hostile name stays text in it.
# shellcheck source=tests/prof/common.bash
source "${top_srcdir:?}/tests/prof/common.bash"
have objcopy || skip 'objcopy is missing'

expect 0 "$conclock" profile "$scenes" kinds
is_empty out
contains err '^Threads waited .* for 5 locks' ' 3 .* mutex hot_lock$' 'waited .* to read' \
    '^ +wait_for_mutex +.*contest.h:[0-9]+$' '^ +hold_mutex ' 'on 1 condition variable:'

for stacks in 'waiters run_rival;wait_for_mutex;.mutex hot_lock.' \
    'holders main;.*hold_mutex;.mutex hot_lock.' \
    'conditions run_rival;await_work;.condition work_ready.'; do
    expect 0 "$conclock" profile -f folded --stacks "${stacks%% *}" -o - "$scenes" kinds
    contains out "^${stacks#* } [0-9]{8,}$"
done

for format in text folded; do
    expect 0 "$conclock" profile -f $format --memory 1 "$scenes" many 5000
    contains err 'recording was full.*dropped'
done

for bad in '--format svg' '--stacks holders' '--top 0' '--memory 0' '--memory 1025' '-o no/file'; do
    # shellcheck disable=SC2086 # An option and its argument.
    expect 2 "$conclock" profile $bad touch ran
    [[ ! -e ran && $(wc -l <err) == 1 ]] || fail "$bad was not refused in one line"
done

hostile=$'<img src=x onerror=alert(1)><!--";\n\e[2J\xff'
objcopy --strip-debug --redefine-sym "hot_lock=</script>$hostile" \
    --redefine-sym "wait_for_mutex=f$hostile" "$scenes" "./$hostile"
for format in text json folded html; do
    expect 0 "$conclock" profile -f $format -o $format "./$hostile" kinds
    lacks $format $'[\e\xff]'
done
contains text 'mutex </script><img.*";\\x0a\\x1b\[2J\\xff$'
contains folded '^run_rival;f<img[^;]*\\x3b\\x0a[^;]*;\[mutex </script>[^;]*\] [0-9]+$'
! grep -vE '\] [0-9]+$' folded || fail 'a folded line was broken'
cp json report
shows 'lock("</script><img src=x onerror=alert(1)><!--\";\n\u001b[2J\ufffd").waiters | top.module |
    endswith("\";\n\u001b[2J\ufffd")'
lacks html '<img|<!--'
[[ $(grep -c '</script>' html) == 2 ]] || fail 'a name ended a script'
