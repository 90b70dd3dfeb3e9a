import type { Source } from "../viewed-call.ts";
import { el, section } from "./dom.ts";

export function drawSource({ file, line, firstLine, lines, note }: Source): HTMLElement {
  const drawn = lines.map((text, i) =>
    el(firstLine + i === line ? "div.failed" : "div", el("span.number", String(firstLine + i)), el("pre", text)),
  );
  return section(
    "Source",
    `${file}:${line}`,
    note && el("p.notice.warning", note),
    lines.length > 0 && el("div.source", drawn),
  );
}

export function drawCommand(command: string): HTMLElement {
  const [code, button] = [el("code", command), el("button", "Copy")];
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(code);
      button.textContent = "Press Ctrl+C";
    }
  }
  button.addEventListener("click", () => void copy());
  return el("div.command", code, button);
}
