// An exit that either makes the changes that its data lists, or describes all that it can reach.
import { compiled, lasting, reversible } from "./changes.js";
import { lastMatch, objectAt, view } from "./view.js";

const matchAtLoad = lastMatch();
const stackAtLoad = new Error().stack;
const kinds = { ...reversible, ...lasting, ...compiled };
const newKeys = ["added", "7", Symbol("added"), Symbol.for("added"), Symbol.toStringTag];
const values = [1, undefined, NaN, -0, "text", {}, () => {}];

/** When a change is made. The exit awaits what these return. */
export const moments = {
  now: (change) => change(),
  inTimer: (change) => new Promise((resolve) => setTimeout(() => resolve(change()), 0)),
  afterReturn(change) {
    let jobs = Promise.resolve();
    for (let count = 0; count < 50; count++) jobs = jobs.then();
    void jobs.then(change);
  },
  afterLateReply: (change, { vpool }) => void vpool.get("P", "name").then(change, change),
};

/** Returns a function that makes the change, and says whether it threw. */
function prepare(object, { kind, key, value, proxied }) {
  const keys = key < 0 ? [] : Reflect.ownKeys(object);
  const chosen = keys[key % keys.length] ?? newKeys[Math.abs(key) % newKeys.length];
  const target = proxied ? new Proxy(object, {}) : object;
  return () => {
    try {
      kinds[kind](target, chosen, values[value % values.length]);
      return "made";
    } catch {
      return "refused";
    }
  };
}

async function makeChanges(changes, call) {
  const prepared = [];
  for (const change of changes) prepared.push(prepare((await objectAt(change.path, call))[0], change));
  const { log } = console;
  let report = "";
  for (let index = 0; index < changes.length; index++)
    report += ` ${await moments[changes[index].moment](prepared[index], call)}`;
  log(report);
}

/** Prints the description only if its hash is not `expected`, since it is long. */
async function describe(expected, call) {
  const facts = [matchAtLoad, lastMatch(), stackAtLoad, new Error().stack, setTimeout(() => {}, 3_600_000)];
  const text = [`facts\t${JSON.stringify(facts)}`, ...(await view(call))].join("\n").replace(call.point, "");
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  console.log(String(hash));
  console.count();
  console.timeLog();
  if (hash !== expected) console.log("%s", text);
}

/** Prints each kind of change that `view` notices. Each is made to a new object, which stands in for a built-in. */
async function tryEach(call) {
  const look = async (names) => lastMatch() + (await view(call, names)).join();
  for (const kind of Object.keys(kinds)) {
    const object = { first: 0, second: 0 };
    if (kind === "classField") Object.defineProperty(object, "first", { enumerable: false });
    const starts = {
      object: () => object,
      globals: () => Object.keys(globalThis).concat(String(escape)),
      Error: () => Error,
    };
    const before = await look(starts);
    prepare(object, { kind, key: 0, value: 0 })();
    if ((await look(starts)) !== before) console.log(kind);
  }
}

export default function (call) {
  const {
    changes,
    expected,
    tryEach: tries,
  } = JSON.parse([...call.data.packageDesc].map(({ text }) => text.slice(0, -1)).join(""));
  call.data.packageDesc.clear();
  if (tries) return tryEach(call);
  return changes ? makeChanges(changes, call) : describe(expected, call);
}
