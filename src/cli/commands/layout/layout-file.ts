import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { layoutsSchema } from "../../../areas/extend.ts";
import type { Layout } from "../../../areas/layout.ts";
import { areaNames, type Area, type Layouts } from "../../../areas/layouts.ts";
import { EditableFile } from "../../../common/editable-file.ts";
import { HllxError } from "../../../common/errors.ts";
import { isMapping, mapping } from "../../../common/schema.ts";
import { YamlEditor } from "../../../common/yaml-editor.ts";
import { YamlFile } from "../../../common/yaml-file.ts";
import type { Row } from "../../../common/yaml-text.ts";
import { configName, maxConfigBytes, type Config } from "../../../config/load.ts";

/** One area's section of hllx.yaml. Changes stay in memory until `save`. */
export class LayoutFile {
  readonly #file: EditableFile;
  readonly #area: Area;
  readonly #before: Layouts;
  #text: string;

  constructor({ dir, codePage }: Config, area: Area) {
    this.#file = new EditableFile(join(dir, configName), { dir, codePage, maxBytes: maxConfigBytes });
    this.#area = area;
    this.#text = this.#file.text ?? "";
    this.#before = layoutsIn(this.#text, configName);
  }

  /** Whether the area's layout differs from the one in the saved file. */
  get changed(): boolean {
    return !isDeepStrictEqual(this.read(), this.#before[this.#area]);
  }

  /** The layout with every change so far. Throws if it is not valid, or if another area has changed with it. */
  read(): Layout {
    const layouts = layoutsIn(this.#text, `${configName} as it would be after the import`);
    const other = areaNames.find(
      (area) => area !== this.#area && !isDeepStrictEqual(layouts[area], this.#before[area]),
    );
    if (!other) return layouts[this.#area];
    const problem = `${other} shares part of ${this.#area}'s layout by an alias, and would change too. Write it out in full.`;
    throw new HllxError("BAD_CONFIG", `${configName}: ${problem}`);
  }

  merge(values: Row): void {
    if (Object.keys(values).length > 0) this.#edit((editor) => editor.merge({ layouts: { [this.#area]: values } }));
  }

  remove(path: string[]): void {
    this.#edit((editor) => editor.remove(["layouts", this.#area, ...path]));
  }

  save(): void {
    this.#file.save(this.#text);
  }

  #edit(change: (editor: YamlEditor) => void): void {
    const editor = new YamlEditor(this.#text, configName);
    change(editor);
    this.#text = editor.text;
  }
}

function layoutsIn(text: string, label: string): Layouts {
  const file = new YamlFile(text, label, "BAD_CONFIG");
  const entries = Object.entries(isMapping(file.value) ? file.value : {});
  const section = Object.fromEntries(entries.filter(([key]) => key.toLowerCase() === "layouts"));
  const parsed = mapping({ layouts: layoutsSchema.prefault({}) }).safeParse(section);
  if (parsed.success) return parsed.data.layouts;
  throw file.error(...parsed.error.issues);
}
