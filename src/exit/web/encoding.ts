import { TextDecoder, TextDecoderStream, TextEncoder, TextEncoderStream } from "@exodus/bytes/encoding.js";

export function create(): Record<string, unknown> {
  return { TextDecoder, TextDecoderStream, TextEncoder, TextEncoderStream };
}
