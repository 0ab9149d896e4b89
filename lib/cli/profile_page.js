// @ts-check
// Draws the JSON report that is embedded in the page. Names reach the page as text only.

/**
 * @typedef {{function: ?string, file: ?string, line: ?number, module: ?string, address: string}} Frame
 * @typedef {{wait_ns: number, stack: Frame[]}} Site
 * @typedef {{kind: string, name: ?string, address: string, pid: number, waits: number,
 *     unfinished_waits: number, wait_ns: number, median_wait_ns: number, worst_wait_ns: number,
 *     waiters: Site[], holders?: Site[]}} Ranked
 * @typedef {{command: string[], lock: ?string, exit_status: ?number, signal: ?number,
 *     wall_ns: number, cpu_ns: number, recorded: boolean, damaged: boolean, dropped_waits: number,
 *     dropped_wait_ns: number, lock_wait_ns: number, condition_wait_ns: number,
 *     omitted_locks: number, omitted_conditions: number, locks: Ranked[], conditions: Ranked[]}} Report
 * @typedef {{label: string, places: Set<string>, time: number, isObject: boolean, parent: ?Box,
 *     children: Map<string, Box>}} Box
 * @typedef {{objects: Ranked[], time: number, omitted: number, heading: string, legend: string,
 *     sites: (object: Ranked) => Site[]}} View
 */

/** A box narrower than this share of the graph is not drawn until it is zoomed into. */
const NARROWEST = 0.001;

/** @type {(id: string) => HTMLElement} */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Report} */
const report = JSON.parse(element("profile").textContent ?? "");
const search = /** @type {HTMLInputElement} */ (element("search"));
const manyProcesses = new Set([...report.locks, ...report.conditions].map((o) => o.pid)).size > 1;

const locks = {
    objects: report.locks,
    time: report.lock_wait_ns,
    omitted: report.omitted_locks,
    heading: "Locks",
};
/** @type {Record<string, View>} */
const views = {
    waiters: {
        ...locks,
        sites: (lock) => lock.waiters,
        legend: "Width is time spent waiting for a lock.",
    },
    holders: {
        ...locks,
        sites: (lock) => lock.holders ?? [],
        legend: "Width is time that others waited while this stack held the lock.",
    },
    conditions: {
        objects: report.conditions,
        time: report.condition_wait_ns,
        omitted: report.omitted_conditions,
        heading: "Condition variables",
        sites: (condition) => condition.waiters,
        legend: "Width is time spent in condition waits, which is often just idleness.",
    },
};

let view = views.waiters;
/** @type {?Ranked} */
let chosen = null;
let root = buildTree();
let zoomed = root;

/** @type {(nanoseconds: number) => string} */
function duration(nanoseconds) {
    const units = ["ns", "\u00b5s", "ms", "s"];
    let amount = nanoseconds;
    for (; amount >= 999.5 && units.length > 1; units.shift()) amount /= 1000;
    return `${amount >= 100 ? Math.round(amount) : amount.toPrecision(3)} ${units[0]}`;
}

/** @type {(part: number, whole: number) => string} */
function percent(part, whole) {
    return `${(whole > 0 ? (100 * part) / whole : 0).toFixed(1)}%`;
}

/** @type {(frame: Frame) => string} */
function frameLabel(frame) {
    return (
        frame.function ?? (frame.module ? `${frame.module.split("/").pop()}+` : "") + frame.address
    );
}

/** @type {(frame: Frame) => string} */
function framePlace(frame) {
    return frame.file ? `${frame.file}:${frame.line ?? 0}` : (frame.module ?? "");
}

/** @type {(object: Ranked) => string} */
function objectLabel(object) {
    return (
        `${object.kind} ${object.name ?? object.address}` +
        (manyProcesses ? ` in process ${object.pid}` : "")
    );
}

/** @type {(parent: HTMLElement, tag: string, text: string) => HTMLElement} */
function append(parent, tag, text) {
    const child = parent.appendChild(document.createElement(tag));
    child.textContent = text;
    return child;
}

/** @type {(label: string, parent: ?Box) => Box} */
function newBox(label, parent) {
    return {label, places: new Set(), time: 0, isObject: false, parent, children: new Map()};
}

/** @type {(parent: Box, label: string, time: number) => Box} */
function addTime(parent, label, time) {
    const box = parent.children.get(label) ?? newBox(label, parent);
    parent.children.set(label, box);
    box.time += time;
    return box;
}

/** @returns {Box} */
function buildTree() {
    const top = newBox(chosen ? objectLabel(chosen) : "all", null);
    for (const object of chosen ? [chosen] : view.objects) {
        for (const site of view.sites(object)) {
            let box = top;
            top.time += site.wait_ns;
            for (const frame of [...site.stack].reverse()) {
                box = addTime(box, frameLabel(frame), site.wait_ns);
                box.places.add(framePlace(frame));
            }
            addTime(box, objectLabel(object), site.wait_ns).isObject = true;
        }
    }
    return top;
}

/** @type {(box: Box) => boolean} */
function matches(box) {
    const wanted = search.value.toLowerCase();
    return (
        wanted !== "" &&
        box !== root &&
        [box.label, ...box.places].some((text) => text.toLowerCase().includes(wanted))
    );
}

/** @type {(box: Box) => number} */
function matchedTime(box) {
    return matches(box)
        ? box.time
        : [...box.children.values()].reduce((sum, child) => sum + matchedTime(child), 0);
}

/**
 * A warm colour that depends on the name alone, so that a function looks the same everywhere.
 * @type {(label: string) => string}
 */
function colour(label) {
    const hash = [...label].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, 0);
    return `hsl(${14 + (hash % 36)} 90% ${66 + (hash % 11)}%)`;
}

/** @type {(box: Box, level: number, left: number, width: number) => HTMLElement} */
function drawBox(box, level, left, width) {
    const button = append(element("graph"), "button", box.label);
    const detail = [
        box.label,
        `${duration(box.time)}, ${percent(box.time, root.time)}`,
        ...box.places,
    ].join(" \u2014 ");

    button.style.top = `calc(var(--row) * ${level})`;
    button.style.left = `${100 * left}%`;
    button.style.width = `${100 * width}%`;
    if (!box.isObject) button.style.background = colour(box.label);
    button.classList.toggle("object", box.isObject);
    button.classList.toggle("match", matches(box));
    button.title = detail;
    button.onmouseenter = button.onfocus = () => element("detail").replaceChildren(detail);
    button.onclick = () => zoom(box).focus({preventScroll: true});
    return button;
}

/**
 * Returns the number of levels that the graph then has.
 * @type {(box: Box, level: number, start: number) => number}
 */
function drawChildren(box, level, start) {
    let levels = level;
    let left = start;
    for (const child of [...box.children.values()].sort((a, b) => b.time - a.time)) {
        const width = child.time / zoomed.time;
        if (width >= NARROWEST) {
            drawBox(child, level, left, width);
            levels = Math.max(levels, drawChildren(child, level + 1, left));
        }
        left += width;
    }
    return levels;
}

/**
 * Draws the graph with `box` at full width, and returns that box's button.
 * @type {(box: Box) => HTMLElement}
 */
function zoom(box) {
    /** @type {Box[]} */
    const ancestors = [];
    for (let above = box.parent; above; above = above.parent) ancestors.unshift(above);

    zoomed = box;
    element("graph").replaceChildren();
    ancestors.forEach((above, level) => drawBox(above, level, 0, 1).classList.add("ancestor"));
    const button = drawBox(box, ancestors.length, 0, 1);
    const levels = drawChildren(box, ancestors.length + 1, 0);

    element("graph").style.height = `calc(var(--row) * ${levels})`;
    element("graph").hidden = root.time === 0;
    element("reset").toggleAttribute("disabled", box === root);
    element("matched").textContent = search.value
        ? `${percent(matchedTime(root), root.time)} matched`
        : "";
    return button;
}

/** @type {(object: Ranked) => void} */
function drawRow(object) {
    const row = append(element("rows"), "tr", "");
    const frame = view.sites(object)[0]?.stack[0];
    const unfinished =
        object.unfinished_waits > 0 ? ` (${object.unfinished_waits} still waiting)` : "";

    for (const text of [
        duration(object.wait_ns),
        percent(object.wait_ns, view.time),
        object.waits.toLocaleString("en") + unfinished,
        duration(object.median_wait_ns),
        duration(object.worst_wait_ns),
    ])
        append(row, "td", text);

    const button = append(append(row, "td", ""), "button", objectLabel(object));
    button.setAttribute("aria-pressed", String(object === chosen));
    button.onclick = () => show(view, object === chosen ? null : object);

    const place = frame ? `${frameLabel(frame)} \u2014 ${framePlace(frame)}` : "";
    append(row, "td", place).title = place;
}

/** @type {(wanted: View, object: ?Ranked) => void} */
function show(wanted, object) {
    view = wanted;
    chosen = object && view.objects.includes(object) ? object : null;
    root = buildTree();
    zoom(root);

    for (const [id, each] of Object.entries(views))
        element(id).setAttribute("aria-pressed", String(each === view));
    element("legend").textContent =
        root.time > 0
            ? `${view.legend} Click a box to zoom, or a name in the table to see it alone.`
            : "There are no such stacks in this profile.";
    element("detail").replaceChildren();
    element("heading").textContent = `${view.heading}: ${duration(view.time)} of waiting`;
    element("rows").replaceChildren();
    view.objects.forEach(drawRow);
    element("omitted").textContent =
        view.omitted > 0
            ? `${view.omitted} more are left out of the table and the graph; see --top.`
            : "";
}

/** @returns {void} */
function drawHeading() {
    const ending =
        report.signal === null
            ? `exit status ${report.exit_status}`
            : `ended by signal ${report.signal}`;
    /** @type {(text: string) => void} */
    const warn = (text) => append(element("warnings"), "p", text).classList.add("warning");

    document.title = element("title").textContent = `Profile of ${report.command.join(" ")}`;
    element("summary").textContent =
        `${duration(report.wall_ns)} of wall time and ${duration(report.cpu_ns)} of CPU time` +
        `${report.lock ? `, with --lock ${report.lock}` : ""}; ${ending}.`;
    if (!report.recorded) warn("Nothing was recorded: the program did not load the recorder.");
    if (report.dropped_waits > 0)
        warn(
            `The recording was full: dropped ${report.dropped_waits} waits, ` +
                `${duration(report.dropped_wait_ns)} in all. Raise --memory.`,
        );
    if (report.damaged) warn("The program wrote over the recording, so the figures may be wrong.");
}

for (const [id, each] of Object.entries(views)) element(id).onclick = () => show(each, chosen);
element("reset").onclick = () => zoom(root);
search.oninput = () => zoom(zoomed);
document.onkeydown = (event) => {
    if (event.key === "Escape" && event.target !== search) zoom(root);
};
drawHeading();
show(views.waiters, null);
