// What both parts of the soak share: a project with a user, and the way to start and to stop its host.
import { execFile } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { Calls } from "./calls.ts";
import { Client } from "./client.ts";
import type { Findings } from "./findings.ts";
import { projectFiles, userid } from "./project.ts";
import { processes, Served } from "./served.ts";

export interface SiteOptions {
  /** The script of the hllx command. */
  command: string;
  /** An empty folder. */
  dir: string;
  /** The variable with the URL of an empty database for the pool. Without it, the pool is in SQLite. */
  postgres?: string;
  findings: Findings;
  /** Ends the work early. */
  signal: AbortSignal;
  say(line: string): void;
}

export class Site {
  readonly options: SiteOptions;
  readonly calls: Calls;
  readonly #authorization: string;

  static async create(options: SiteOptions): Promise<Site> {
    const { command, dir, postgres } = options;
    for (const [name, text] of Object.entries(projectFiles)) writeFileSync(join(dir, name), text);
    if (postgres) appendFileSync(join(dir, "hllx.yaml"), `vpool: { postgres: { env: ${postgres} } }\n`);
    const args = [command, "user", "add", userid, "--dir", dir];
    const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 60_000 });
    return new Site(options, stdout.trim());
  }

  constructor(options: SiteOptions, secret: string) {
    this.options = options;
    this.calls = new Calls(options.findings);
    this.#authorization = `Basic ${btoa(`${userid}:${secret}`)}`;
  }

  serve(): Served {
    return new Served(this.options.command, this.options.dir);
  }

  client(port: number): Client {
    return new Client({ port, authorization: this.#authorization }, (text) =>
      this.options.findings.expect("answers", false, () => `An answer came that nobody had asked for: ${text}`),
    );
  }

  /** Ends the host, and sees that it had lived until now and that its children go with it. */
  async end(host: Served, signal: "SIGTERM" | "SIGKILL"): Promise<void> {
    const { findings } = this.options;
    let { children } = await host.family();
    const wasRunning = host.isRunning;
    this.calls.hostIsDying = true;
    const how = await host.end(signal);
    const asTold = wasRunning && how === (signal === "SIGTERM" ? 0 : signal);
    findings.expect(
      "ends",
      asTold,
      () => `${wasRunning ? `On ${signal}` : "Untold"}, it ended with ${how}: ${host.said}`,
    );
    for (let tries = 0; children.length > 0 && tries < 200; tries++) {
      if (tries > 0) await sleep(50);
      children = await processes(children.map(({ pid }) => pid));
    }
    findings.expect("ends", children.length === 0, () => `Process ${children[0].pid} outlived its host by 10 s.`);
  }
}
