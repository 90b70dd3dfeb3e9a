const piecesPerChunk = 4096;
/** Up to so many pieces, adding them one by one is quicker than an array. */
const fewPieces = 100;

/** Asks for the pieces in order. Joins in chunks: a long string grown piece by piece takes many times its size. */
export function joined(count: number, pieceAt: (index: number) => string): string {
  let result = "";
  if (count <= fewPieces) {
    for (let at = 0; at < count; at++) result += pieceAt(at);
    return result;
  }
  for (let start = 0; start < count; start += piecesPerChunk) {
    const pieces: string[] = [];
    for (let at = start; at < count && at < start + piecesPerChunk; at++) pieces.push(pieceAt(at));
    result += pieces.join("");
  }
  return result;
}
