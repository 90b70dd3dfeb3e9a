import { testHost } from "hllx/testing";
import { expect, test } from "vitest";
import { loadConfig } from "../../../../src/config/load.ts";
import { folder } from "../../../support/project.ts";

const exec = `if evSrvActive = 'Y' then do
  say evSrvEvent01 evSrvEvent12 evSrvEvent40 evSrvEvent100
  in.0 = 3; in.1 = 'Server='evSrvAddress; in.2 = 'Port='evSrvPort; in.3 = 'Context='evSrvContext
  address LINKMVS 'CMNURIRX in out'
end
else say evSrvActive evSrvPort`;

function project(section) {
  const exits = `exits: { FREZ01XM: { module: A, allow: { http: ["http://events.example.com:9992"] } } }`;
  return folder({ "hllx.yaml": `eventServer: ${section}\n${exits}`, A: exec });
}

test.each([
  ["port: 09992, events: [01, 12]", "Y Y N N", "zmfevent"],
  ["port: 9992, events: 12, context: /ci", "N Y N N", "ci"],
  ["port: 9992", "Y EVSRVEVENT12 Y Y", "zmfevent"],
])("with %s, an exec can send its event", async (keys, flags, context) => {
  const host = testHost({ dir: project(`{ address: events.example.com, ${keys} }`) });
  host.stub("http.request").returns({ status: 200 });
  const { output, requests } = await host.call("FREZ01XM");
  expect(output).toEqual([flags]);
  expect(requests[0].args[1]).toBe(`http://events.example.com:9992/${context}/event/hllx`);
});

test.each(["", "{ address: a, port: 1, active: no }"])("with %j, only evSrvActive is set", async (section) => {
  const { output, warnings } = await testHost({ dir: project(section) }).call("FREZ01XM");
  expect(output).toEqual(["N EVSRVPORT"]);
  expect(warnings).toEqual([expect.stringContaining("It comes from eventServer in hllx.yaml")]);
});

test.each([
  ["{ port: 1 }", /hllx.yaml:1: .*address/],
  ["{ address: a }", /hllx.yaml:1: .*port/],
  ['{ address: "a:1/b", port: 1 }', /hllx.yaml:1: address should be a host's name/],
  ["{ address: a, port: 1, context: a b }", /hllx.yaml:1: context should be/],
  ["{ address: a, port: 1, events: [freeze] }", /hllx.yaml:1: .*from 1 to 999/],
])("%s is refused", (section, message) => {
  expect(() => loadConfig(project(section))).toThrow(message);
});
