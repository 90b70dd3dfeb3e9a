/** Makes `Math.random` repeatable, and gives the function that seeds it. The generator is sfc32. */
export function installRandom(onDraw: () => void): (seed: string) => void {
  let pending: string | undefined;
  let [a, b, c, counter] = [0, 0, 0, 0];

  function next(): number {
    const sum = (a + b + counter++) | 0;
    counter |= 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return sum >>> 0;
  }

  Math.random = function random(): number {
    onDraw();
    if (pending !== undefined) {
      const seed = pending;
      const word = (index: number): number => parseInt(seed.slice(index * 8, index * 8 + 8), 16) | 0;
      [a, b, c, counter] = [word(0), word(1), word(2), word(3)];
      pending = undefined;
      // The first outputs of a seed that is mostly zeros are not mixed yet.
      for (let round = 0; round < 12; round++) next();
    }
    return ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
  };

  return (seed) => void (pending = seed);
}
