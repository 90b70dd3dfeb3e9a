/**
 * Stands for the constructor in the libraries that groups import, which read its getters as they load. An enclave has
 * no shared memory, so the getters refuse every value, as the real ones would.
 */
export class SharedArrayBuffer {
  get byteLength(): never {
    throw new TypeError("The value is not a SharedArrayBuffer.");
  }

  get growable(): never {
    return this.byteLength;
  }
}
