// The code that the address space runs in each new enclave of a REXX exit.
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt } from "../../../common/text.ts";
import { installGlobals } from "../../../exit/runtime/globals.ts";
import { serve } from "../../../exit/runtime/serve.ts";
import type { Enter, Post } from "../../../exit/runtime/wire.ts";
import { charsetOf, type CharsetName } from "../charset.ts";
import { createCommands, type TagShapes } from "../commands/index.ts";
import type { Place } from "../errors.ts";
import { runProgram } from "../runtime/run.ts";
import type { ExternalFunction, Interpreter, Program } from "../runtime/types.ts";
import { endingOf } from "./ending.ts";
import { stackAt } from "./frames.ts";
import type { AreaNames } from "./stems.ts";
import { commonNames, variablesIn, withEmpty } from "./variables-in.ts";

export interface RexxSettings {
  names: AreaNames;
  charset: CharsetName;
  externalName: string;
  /** evSrvActive and the variables that go with it, by derived name. */
  eventVariables: Record<string, string>;
  /** The TagShapes of each service, as JSON: it is parsed only when SERXMLRC needs it. */
  requestTags: string;
  interpreter?: Interpreter;
}

/** What the bundle of a REXX exit gives. */
export interface RexxModule {
  main: Program;
  /** The external routines, by member name. */
  library: ReadonlyMap<string, () => Program>;
}

/** A loop over a stem that was never set reads a new name at each pass. */
const maxUnsetWarnings = 20;

const { console } = globalThis as unknown as { console: { log(line: string): void } };

/**
 * Sets the enclave up. Loading the module runs no clause, so that too is done before a call arrives. The enclave serves
 * one call after another, so whatever an exec can change must be made within its call.
 */
export function install(settings: RexxSettings, post: Post, loadModule: () => RexxModule): Enter {
  const { names, charset, externalName, interpreter } = settings;
  const eventVariables = Object.entries(settings.eventVariables);
  const server = serve(post, installGlobals(), (ask, send) => {
    const { main, library } = loadModule();
    charsetOf(charset);
    const routines = new Map<string, Program | undefined>();
    let shapes: Record<string, TagShapes> | undefined;
    const requestTags = (service: string): TagShapes | undefined =>
      (shapes ??= JSON.parse(settings.requestTags) as Record<string, TagShapes>)[service];
    const warn = (message: string, place: Place): void => send("warning", [message, stackAt(place)]);

    function external(name: string): Program | undefined {
      if (!routines.has(name)) routines.set(name, library.get(name.toUpperCase())?.());
      return routines.get(name);
    }

    return async (given) => {
      const start = { ...given, data: withEmpty(names, given.data) };
      const userId = start.facts.userid;
      /** The routine whose command or function is running. */
      let currentPlace: Place = {};
      const broker = { ask, warn: (message: string) => warn(message, currentPlace) };
      const commands = createCommands({
        broker,
        userId,
        requestTags,
        settings: start.settings,
        main: { name: externalName, file: main.file },
      });
      const located =
        (run: ExternalFunction): ExternalFunction =>
        (args, context) =>
          run(args, (currentPlace = context));
      const functions: Record<string, ExternalFunction> = {};
      for (const [name, run] of Object.entries(commands.functions)) functions[name] = located(run);
      const unset = new Set<string>();

      const outcome = await runProgram(main, {
        variables: variablesIn(names, start, externalName).concat(eventVariables),
        say: (line) => console.log(line),
        command: (environment, command, context) => commands.command(environment, command, (currentPlace = context)),
        onUnset(name, place) {
          if (unset.size >= maxUnsetWarnings || unset.has(name)) return;
          unset.add(name);
          warn(unsetWarning(name, names), place);
        },
        functions,
        external,
        fallbackFunction(name) {
          const run = commands.fallbackFunction(name);
          return run && located(run);
        },
        interpreter,
        charset,
        userId,
      });
      currentPlace = outcome;
      await commands.end(outcome.error === undefined);
      return endingOf(outcome, { names, input: start.data, warn });
    };
  });
  return (kind, json) => {
    if (kind === "reply") return server.reply(json);
    server.begin(json);
    server.run();
  };
}

function unsetWarning(name: string, { fields, chains }: AreaNames): string {
  if (/^EVSRV(?:ADDRESS|PORT|CONTEXT|EVENT\d{2,3})$/.test(name)) {
    return `${name} is not set, so its value is its name. It comes from eventServer in hllx.yaml.`;
  }
  const known = [...commonNames, ...fields.flatMap(({ spellings }) => spellings)];
  const [stem = "", ...tail] = name.split(".");
  const candidates = tail.length > 0 ? chains.flatMap(({ stems }) => stems) : known;
  const hint = candidates.some((each) => each.toUpperCase() === stem) ? "" : didYouMean(stem, candidates);
  return `${excerpt(name)} was read before it was set, so its value is its name.${hint}`;
}
