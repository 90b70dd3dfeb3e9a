// Text from a REXX program enters generated code only through these two functions.

function hex(character: string): string {
  return character.charCodeAt(0).toString(16).padStart(4, "0");
}

/** A literal on one line, in ASCII. */
export function quote(value: string | number): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (character) => `\\u${hex(character)}`);
}

/** The prefix avoids clashes with keywords and our own names. Different names give different identifiers. */
export function identifier(prefix: string, name: string): string {
  return `${prefix}_${name.replace(/\W/g, (character) => `$${hex(character)}`)}`;
}
