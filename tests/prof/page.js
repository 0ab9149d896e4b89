// Uses the report's page as a person would, and leaves the verdict in an <output>.
const element = (id) => document.getElementById(id);
const boxes = (selector = "") => [...document.querySelectorAll(`#graph button${selector}`)];
const box = (label) => boxes().find((each) => each.textContent === label);
const share = (label) => box(label).offsetWidth / element("graph").offsetWidth;

function expect(holds, what) {
    if (!holds) throw new Error(what);
}

function search(text) {
    element("search").value = text;
    element("search").dispatchEvent(new Event("input"));
}

function choose(label) {
    [...document.querySelectorAll("#rows button")].find((b) => b.textContent === label).click();
}

function play() {
    const report = JSON.parse(element("profile").textContent);
    const hottest = report.locks[0].waiters[0];

    expect(!document.querySelector("img, b"), "no name becomes markup");
    expect(element("title").textContent.includes("<b>scenes"), "the command is shown as text");
    expect(element("rows").children.length === 5, "each lock has a row");
    expect(share("all") > 0.99, "the root fills the graph");

    const lock = report.locks[0];
    const leaf = `${lock.kind} ${lock.name ?? lock.address}`;
    expect(Math.abs(share(leaf) - hottest.wait_ns / report.lock_wait_ns) < 0.01, "width is time");
    box(leaf).click();
    expect(share(leaf) > 0.99 && boxes(".object").length === 1, "a click zooms");
    element("reset").click();
    expect(boxes(".ancestor").length === 0, "reset zooms out");

    choose("mutex <\/script><img src=x>");
    expect(box("wait_for_c11") && !box("wait_for_mutex"), "a row shows its lock alone");

    choose("mutex hot_lock");
    search("WAIT_FOR_M");
    expect(boxes(".match").length === 1, "search marks the match");
    expect(element("matched").textContent === "100.0% matched", "search gives its share");
    search("(");
    expect(boxes(".match").length === 0, "search takes any text");

    element("holders").click();
    expect(box("hold_mutex") && !box("wait_for_mutex"), "holders have their own graph");
    element("conditions").click();
    expect(box("await_work") && box("condition work_ready"), "so have condition waits");
}

const verdict = document.body.appendChild(document.createElement("output"));
try {
    play();
    verdict.textContent = "passed";
} catch (error) {
    verdict.textContent = `not so: ${error.message}`;
}
