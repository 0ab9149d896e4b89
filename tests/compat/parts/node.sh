# shellcheck shell=bash disable=SC2154
# Node.js: worker threads that collect garbage, take turns on shared memory and use libuv's pool.

prepare() {
    command -v node || need nodejs
    cat >workers.js <<'END'
const { Worker, isMainThread, parentPort, workerData } = require('worker_threads');
const deflate = require('util').promisify(require('zlib').deflate);
const WORKERS = 4;

async function work({ seat, turn }) {
  const hash = require('crypto').createHash('sha256');
  for (let mine = seat; mine < 100 * WORKERS; mine += WORKERS) {
    const garbage = Array.from({ length: 2000 }, (_, i) => ({ i, mine }));
    hash.update(await deflate(JSON.stringify(garbage)));
    for (let now; (now = Atomics.load(turn, 0)) !== mine; ) Atomics.wait(turn, 0, now);
    Atomics.add(turn, 0, 1);
    Atomics.notify(turn, 0);
  }
  parentPort.postMessage(hash.digest('hex'));
}

if (isMainThread) {
  const turn = new Int32Array(new SharedArrayBuffer(4));
  const start = (_, seat) =>
    require('events').once(new Worker(__filename, { workerData: { seat, turn } }), 'message');
  Promise.all(Array.from({ length: WORKERS }, start)).then((all) => console.log(all, turn[0]));
} else {
  work(workerData);
}
END
}

workload() {
    subject node "$kept/workers.js"
}
