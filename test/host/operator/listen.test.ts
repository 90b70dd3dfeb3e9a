import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { openHost } from "../../../src/host/host.ts";
import { listenForCommands } from "../../../src/host/operator/listen.ts";
import { newSocketName } from "../../../src/host/operator/socket.ts";
import { hllxHere } from "../../support/in-process.ts";
import { folder, writeFiles } from "../../support/project.ts";
import { expectMode, unixTest } from "../../support/platform.ts";

async function serving(dir) {
  const host = await openHost({ dir });
  const stop = await listenForCommands(host);
  onTestFinished(() => (stop(), host.close()));
  return { host, stop };
}

unixTest(
  "hllx command reaches each serving host of a project, however long its path, and says when none runs",
  async () => {
    const deep = "a-long-name-".repeat(15);
    const cwd = join(folder({ [`${deep}/hllx.yaml`]: "" }), deep);
    const command = (...words) => hllxHere(["command", ...words], { cwd });
    const sockets = join(cwd, ".hllx/hosts");
    await expect(command("RELOAD")).rejects.toThrow(`RELOAD needs a running host, and none serves ${cwd}.`);

    const first = await serving(cwd);
    expectMode(sockets, 0o700);
    const dies = `net.createServer().listen("${newSocketName()}", () => process.kill(process.pid, "SIGKILL"))`;
    spawnSync(process.execPath, ["-e", dies], { cwd: sockets });
    expect(readdirSync(sockets)).toHaveLength(2);
    expect(await command("DISPLAY")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^HLXC001I/) });
    expect(readdirSync(sockets)).toHaveLength(1);

    writeFiles(cwd, { "hllx.yaml": "exits: [" });
    await expect(command("RELOAD")).rejects.toMatchObject({
      code: "BAD_CONFIG",
      message: expect.stringContaining("old table stays"),
    });
    expect((await command("HT,Y")).stdout).toContain("HLXTRACE is ON");
    writeFiles(cwd, { "hllx.yaml": "codePage: 500" });
    expect(await command("RELOAD")).toMatchObject({ status: 4, stdout: expect.stringContaining("HLXC005W codePage") });

    const second = await serving(cwd);
    expect((await command("F X,CMN,DETACH,HLLX")).stdout.match(/^Host \d+:\nCMNA403I/gm)).toHaveLength(2);
    expect([first, second].map(({ host }) => host.readiness().ready)).toEqual([false, false]);
    await expect(command("ATTACH", "--pid", "0")).rejects.toThrow(`Those that run have ${process.pid}`);

    first.stop();
    second.stop();
    expect(readdirSync(sockets)).toEqual([]);
  },
);
