// Runs unchanged in Node and in an enclave. Each probe takes JSON, and gives JSON to compare.
/* global Blob, File, FormData, Headers, Request, Response, fetch, URLSearchParams, TextEncoder */
/* global ReadableStream, WritableStream, TransformStream, CountQueuingStrategy */

async function attempt(work) {
  try {
    return await show(await work());
  } catch (error) {
    return { threw: error.name };
  }
}

async function show(value) {
  if (value instanceof Blob)
    return [String(value), value.name, value.type, value.size, await show(await value.bytes())];
  if (value instanceof ArrayBuffer) return [...new Uint8Array(value)];
  if (value instanceof ReadableStream) return (await show(await Array.fromAsync(value))).flat();
  return typeof value === "object" && value?.[Symbol.iterator] ? Promise.all([...value].map(show)) : value;
}

function formOf(text, bytes) {
  const form = new FormData();
  form.append(`a${text}`, text);
  form.append("file", new Blob([bytes], { type: "image/png" }), `f${text}`);
  form.append("file", new Blob([]));
  return form;
}

function bodyOf([kind, text, numbers]) {
  const bytes = new Uint8Array(numbers);
  return {
    none: () => null,
    text: () => text,
    json: () => JSON.stringify({ text }),
    buffer: () => bytes.buffer,
    view: () => new DataView(new Uint8Array([1, ...bytes, 2]).buffer, 1, bytes.length),
    blob: () => new Blob([text, bytes], { type: "text/csv" }),
    query: () => new URLSearchParams({ text, more: "1" }),
    form: () => formOf(text, bytes),
    stream: () => ReadableStream.from([bytes, new TextEncoder().encode(text)]),
  }[kind]();
}

const headersOf = ({ headers }) => [...headers].map(([name, value]) => [name, value.replace(/boundary=.*/, "")]);

/** A multipart body has a random boundary, so it is read only as a form. */
async function useBody(message, [kind], steps) {
  const seen = [headersOf(message)];
  for (const step of steps) {
    const read = (from) => (kind === "form" ? from.formData() : step === "body" ? from.body : from[step]());
    seen.push(
      await attempt(() =>
        step === "clone" ? message.clone()[kind === "form" ? "formData" : "bytes"]() : read(message),
      ),
    );
    seen.push(message.bodyUsed);
  }
  return seen;
}

async function applyAll(target, steps) {
  const seen = [];
  for (const [method, ...args] of steps) seen.push(await attempt(() => target[method](...args)));
  return [seen, await show(target)];
}

const probes = {
  Headers: ([init, steps]) => applyAll(new Headers(init), steps),
  FormData: (steps) =>
    applyAll(
      new FormData(),
      steps.map(([method, name, body, fileName]) =>
        /^(?:append|set)$/.test(method) ? [method, name, bodyOf(body), ...fileName] : [method, name],
      ),
    ),
  async Blob([parts, type, range]) {
    const file = new File(parts.map(bodyOf), "a/b.txt", { type, lastModified: 7 });
    return [file, file.lastModified, file.slice(...range), file.stream(), await file.text(), await file.arrayBuffer()];
  },
  async Request([url, init, body, copied, steps]) {
    const first = new Request(url, { ...init, body: bodyOf(body), duplex: "half" });
    const request = copied ? new Request(first, { cache: "no-store" }) : first;
    const { method, redirect, cache, credentials, signal } = request;
    return [
      request.url,
      method,
      redirect,
      cache,
      credentials,
      signal.aborted,
      first.bodyUsed,
      await useBody(request, body, steps),
    ];
  },
  async Response([maker, init, body, steps]) {
    const response = {
      new: () => new Response(bodyOf(body), init),
      json: () => Response.json(body, init),
      redirect: () => Response.redirect("https://example.com/a b", init.status),
      error: () => Response.error(),
    }[maker]();
    const { status, ok, statusText, type, url } = response;
    return [
      status,
      ok,
      statusText,
      type,
      url,
      await attempt(() => response.headers.set("a", "1")),
      await useBody(response, body, steps),
    ];
  },
  async streams([chunks, failAt, highWaterMark]) {
    const seen = [];
    const doubling = new TransformStream({
      transform(chunk, controller) {
        if (chunk === failAt) throw new RangeError("bad chunk");
        controller.enqueue(chunk * 2);
      },
    });
    const sink = new WritableStream(
      {
        write: (chunk) => void seen.push(chunk),
        close: () => seen.push("closed"),
        abort: (why) => seen.push(why.name),
      },
      new CountQueuingStrategy({ highWaterMark }),
    );
    const [piped, kept] = ReadableStream.from(chunks).tee();
    return [await attempt(() => piped.pipeThrough(doubling).pipeTo(sink)), seen, kept];
  },
  async fetch([url, init, body, reader]) {
    const response = await fetch(url, { ...init, body: bodyOf(body), duplex: "half" });
    const { status, statusText, redirected, type, headers } = response;
    const head = [status, statusText, redirected, type, response.url, headers.get("x-method"), headers.getSetCookie()];
    return [
      head,
      await attempt(() => response[body[0] === "form" ? "formData" : reader]()),
      headersOf(response).filter(([name]) => name === "content-type"),
    ];
  },
};

export const probe = async (name, input) => JSON.stringify([input, await attempt(() => probes[name](input))]);
