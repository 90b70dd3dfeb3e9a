const piecesPerChunk = 4096;
/** Up to this many pieces, adding them one by one is quicker than an array. */
const fewPieces = 100;

/** Joins the pieces in order, in chunks: a long string built with += uses many times its size in memory. */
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
