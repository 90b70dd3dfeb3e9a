import { once } from "node:events";
import { SourceMap } from "node:module";
import { WebSocket } from "ws";

/** A debugger, as far as the protocol goes. */
export async function attach(url) {
  const socket = new WebSocket(url);
  const messages = [];
  socket.on("message", (data) => messages.push(JSON.parse(data)));
  await once(socket, "open");
  const scripts = new Map();
  let lastId = 0;

  async function take(wanted) {
    while (!messages.some(wanted)) await once(socket, "message");
    return messages.splice(messages.findIndex(wanted), 1)[0];
  }

  async function ask(method, params) {
    const id = ++lastId;
    socket.send(JSON.stringify({ id, method, params }));
    const { result, error } = await take((message) => message.id === id);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  function readScripts() {
    for (const { method, params } of messages) {
      if (method !== "Debugger.scriptParsed" || !params.sourceMapURL) continue;
      const map = new SourceMap(JSON.parse(Buffer.from(params.sourceMapURL.split(",")[1], "base64").toString()));
      scripts.set(params.scriptId, { ...params, map });
    }
    return scripts;
  }

  return {
    socket,
    ask,
    take,
    async start() {
      await ask("Runtime.enable");
      await ask("Debugger.enable");
      await ask("Runtime.runIfWaitingForDebugger");
    },
    /** Waits for a stop, and gives its place in the source. */
    async paused() {
      const [frame] = (await take(({ method }) => method === "Debugger.paused")).params.callFrames;
      const { scriptId, lineNumber, columnNumber } = frame.location;
      const { originalSource, originalLine } = readScripts().get(scriptId).map.findEntry(lineNumber, columnNumber);
      const evaluate = async (expression) =>
        (await ask("Debugger.evaluateOnCallFrame", { callFrameId: frame.callFrameId, expression })).result.value;
      return { file: originalSource, line: originalLine + 1, evaluate };
    },
    /** Places a breakpoint as an editor does: by a file's URL and line, through the source map. */
    breakAt(file, line) {
      const { url, map, endLine } = [...readScripts().values()].find(({ map }) => map.payload.sources.includes(file));
      const lineNumber = [...Array(endLine).keys()].find((generated) => {
        const entry = map.findEntry(generated, 1000);
        return entry.originalSource === file && entry.originalLine === line - 1;
      });
      return ask("Debugger.setBreakpointByUrl", { url, lineNumber });
    },
  };
}
