import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/**
 * A server on a free loopback port; the test closes it, as with `onTestFinished(server.close)`. `answer` is passed
 * Node's response, the request as it is kept in `requests` (`{ method, url, headers, body }`), and the body's bytes.
 */
export async function httpServer(answer = (response, _request, _bytes) => response.end()) {
  const requests = [];
  const server = createServer((incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: "" };
    requests.push(request);
    buffer(incoming).then(
      (bytes) => answer(response, Object.assign(request, { body: new TextDecoder().decode(bytes) }), bytes),
      () => response.destroy(),
    );
  });
  let connections = 0;
  server.on("connection", () => connections++);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    requests,
    connections: () => connections,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
