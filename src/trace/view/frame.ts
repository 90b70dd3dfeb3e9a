import { createHash } from "node:crypto";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { ownModule, packageFile } from "../../common/own-files.ts";

/** How every page begins. */
export const signature = "<!doctype html>\n<!-- Written by hllx trace view -->\n";

const body = `<nav aria-label="Calls">
<header><h1>hllx trace</h1><span id="live" role="status" hidden></span><span id="count" role="status">Loading…</span></header>
<form id="filters" role="search" autocomplete="off">
<input id="search" type="search" aria-label="Search" placeholder="Search messages, values and output">
<select id="point" aria-label="Exit"><option>All exits</option></select>
<select id="userid" aria-label="User"><option>All users</option></select>
<select id="outcome" aria-label="Outcome"><option>All outcomes</option></select>
</form>
<div id="calls" role="listbox" aria-label="Calls" tabindex="0"></div>
<footer><kbd>↑</kbd> <kbd>↓</kbd> move · <kbd>/</kbd> search · <kbd>Enter</kbd> read</footer>
</nav>
<main id="call" tabindex="0"><noscript>This page needs JavaScript.</noscript></main>`;

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

async function bundle(path: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [path],
    absWorkingDir: packageFile(""),
    bundle: true,
    minify: true,
    write: false,
    logLevel: "silent",
  });
  return outputFiles.map(({ text }) => text).join("");
}

/** The page's text before its calls and after them. No users' text is in either. A live page fetches its calls. */
export async function pageFrame({ live = false } = {}): Promise<{ start: string; end: string }> {
  const main = ownModule("trace/view/page/main");
  const script = await bundle(main);
  const style = await bundle(join(dirname(main), "page.css"));
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    ...(live ? ["connect-src 'self'"] : []),
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const start = `${signature}<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>hllx trace</title>
<style>${style}</style>
</head>
<body${live ? " data-live" : ""}>
${body}
`;
  return { start, end: `<script>${script}</script>\n</body>\n</html>\n` };
}
