# shellcheck shell=bash disable=SC2154
# Headless Chromium prints a local page, whose text comes from a script.

prepare() {
    need chromium poppler-utils fonts-dejavu-core
    cat >page.html <<'END'
<!doctype html>
<title>Squares</title>
<script>
  for (let i = 1; i <= 300; i++) document.write(`<p>${i} squared is ${i * i}</p>`);
</script>
END
}

workload() {
    local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
        --disable-background-networking --disable-component-update
        '--host-resolver-rules=MAP * ~NOTFOUND' "--user-data-dir=$PWD/profile")
    # It will not start as root with its sandbox.
    ((EUID != 0)) || flags+=(--no-sandbox)
    subject "HOME=$PWD" chromium "${flags[@]}" --no-pdf-header-footer --print-to-pdf=page.pdf \
        "file://$kept/page.html" >&2
    pdftotext page.pdf page.txt
    grep -q '300 squared is 90000' page.txt
    cksum page.txt
}
