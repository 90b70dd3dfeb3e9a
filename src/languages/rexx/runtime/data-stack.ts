/** Two arrays, so that adding a line at either end takes constant time. */
class Lines {
  #top: string[] = [];
  #bottom: string[] = [];

  get length(): number {
    return this.#top.length + this.#bottom.length;
  }

  push(line: string): void {
    this.#top.push(line);
  }

  queue(line: string): void {
    this.#bottom.push(line);
  }

  pull(): string | undefined {
    if (this.#top.length === 0) [this.#top, this.#bottom] = [this.#bottom.reverse(), this.#top];
    return this.#top.pop();
  }
}

/** One stack of NEWSTACK. Buffer 0 always exists. */
type Buffers = Lines[];

/** TSO/E's data stack, which a program shares with its external routines and commands. */
export class DataStack {
  #buffers: Buffers = [new Lines()];
  readonly #hidden: Buffers[] = [];

  get #newest(): Lines {
    return this.#buffers.at(-1) ?? new Lines();
  }

  /** QUEUED() */
  get size(): number {
    return this.#buffers.reduce((sum, buffer) => sum + buffer.length, 0);
  }

  /** QBUF: how many buffers MAKEBUF has made. */
  get bufferCount(): number {
    return this.#buffers.length - 1;
  }

  /** QELEM: the lines in the newest buffer, or 0 if MAKEBUF has made none. */
  get newestBufferSize(): number {
    return this.bufferCount === 0 ? 0 : this.#newest.length;
  }

  /** QSTACK: counts the first stack too. */
  get stackCount(): number {
    return this.#hidden.length + 1;
  }

  push(line: string): void {
    this.#newest.push(line);
  }

  /** Adds at the bottom of the newest buffer. */
  queue(line: string): void {
    this.#newest.queue(line);
  }

  /** Reading past a buffer's last line removes the buffer. Gives `undefined` when the stack is empty. */
  pull(): string | undefined {
    while (this.#newest.length === 0 && this.bufferCount > 0) this.#buffers.pop();
    return this.#newest.pull();
  }

  /** MAKEBUF: gives the new buffer's number. */
  makeBuffer(): number {
    return this.#buffers.push(new Lines()) - 1;
  }

  /** DROPBUF: removes that buffer and all newer ones; 0 empties the stack. False if there is no such buffer. */
  dropBuffer(number = this.bufferCount): boolean {
    if (number < 0 || number > this.bufferCount) return false;
    this.#buffers = number === 0 ? [new Lines()] : this.#buffers.slice(0, number);
    return true;
  }

  /** NEWSTACK */
  newStack(): void {
    this.#hidden.push(this.#buffers);
    this.#buffers = [new Lines()];
  }

  /** DELSTACK: the first stack is only emptied. */
  deleteStack(): void {
    this.#buffers = this.#hidden.pop() ?? [new Lines()];
  }
}
