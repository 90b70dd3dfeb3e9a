// Joins a built exit to the area in which it runs.
import { cobolName, copybookOf, memberOf, prefixOf, storageOf } from "../../areas/copybook/index.ts";
import { areaNames, type Area } from "../../areas/layouts.ts";
import type { Layout } from "../../areas/layout.ts";
import { DiagnosticError, diagnosticsOf, type Diagnostic } from "../../common/diagnostics.ts";
import { excerpt } from "../../common/text.ts";
import type { ProcessSetup } from "../language.ts";
import type { CobolBundle, CobolProject } from "./build-types.ts";
import { driveCall } from "./driver/call.ts";
import { cobolProcess } from "./process.ts";
import { unmatchedItems } from "./storage.ts";

/** Throws BAD_EXIT. */
export function prepareCobol(bundle: CobolBundle, area: Area, project: CobolProject): ProcessSetup {
  const layout = project.layouts[area];
  const { parameter } = bundle;
  const other = parameter && areaNames.find((each) => each !== area && prefixOf(each) === cobolName(parameter.name));
  if (parameter && other) {
    const wanted = `COPY ${memberOf(area)} and USING ${prefixOf(area)}`;
    const text = `${parameter.name} is the record of ${other} exits, but this exit is at a ${area} point. Write ${wanted}.`;
    throw new DiagnosticError("BAD_EXIT", [{ ...parameter.place, text }]);
  }
  // The offsets come from the text that was compiled, so the two sides cannot disagree.
  const { file, text } = parameter ?? { file: memberOf(area), text: copybookOf(layout) };
  let storage;
  try {
    storage = storageOf(text, layout, { file });
  } catch (cause) {
    throw new DiagnosticError("BAD_EXIT", diagnosticsOf(cause), { cause });
  }
  return cobolProcess({
    command: [bundle.executable, bundle.entry],
    ...bundle.runtime,
    unconfined: project.settings.unconfined,
    drive: driveCall({ bundle, area, layout, project, storage }),
  });
}

/** Warns of a copybook that was not imported: the exit would find its items empty, and its verdict could be lost. */
export function checkCopybook({ parameter }: CobolBundle, layout: Layout): Diagnostic[] {
  if (!parameter) return [];
  const { file } = parameter;
  let storage;
  try {
    storage = storageOf(parameter.text, layout, { file });
  } catch {
    // prepareCobol reports it.
    return [];
  }
  const items = [...unmatchedItems(storage), ...storage.otherChains.map(({ record }) => record)];
  if (!items[0]) return [];
  const names = excerpt(items.map(({ name }) => name).join(", "), 200);
  const text = `the ${layout.area} layout has nothing for ${names}. An exit finds these empty, and its changes are ignored. Run \`hllx layout import\` on the copybook.`;
  return [{ file, line: items[0].line, severity: "warning", code: "COBOL_LINT", text }];
}
