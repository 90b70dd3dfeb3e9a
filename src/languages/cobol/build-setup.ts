// Joins a built exit to the area in which it runs.
import { cobolName, copybookOf, memberOf, prefixOf, storageOf } from "../../areas/copybook/index.ts";
import { areaNames, type Area } from "../../areas/layouts.ts";
import { DiagnosticError, diagnosticsOf } from "../../common/diagnostics.ts";
import type { ProcessSetup } from "../language.ts";
import type { CobolBundle, CobolProject } from "./build-types.ts";
import { driveCall } from "./driver/call.ts";
import { cobolProcess } from "./process.ts";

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
