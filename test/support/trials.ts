import * as fc from "fast-check";

/**
 * The settings of a property test: a fixed seed and a few runs. `npm run fuzz` finds the tests that call this, and
 * gives them its own seed and a share of its time.
 */
export function trials(seed, numRuns) {
  const { HLLX_FUZZ_SEED, HLLX_FUZZ_MS } = process.env;
  if (!HLLX_FUZZ_SEED) return { seed, numRuns };
  return { seed: Number(HLLX_FUZZ_SEED), numRuns: 1e9, plugins: [stopAfter(Number(HLLX_FUZZ_MS))] };
}

/** Stops between runs. fast-check's own time limit fails a property whose first run outlasts it. */
const stopAfter = (ms) => () => {
  let endMs;
  return {
    decorateRun: (run) => (value, context) => {
      endMs ??= performance.now() + ms;
      return performance.now() > endMs ? new fc.PreconditionFailure(true) : run(value, context);
    },
  };
};
