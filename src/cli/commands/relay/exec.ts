// The REXX that `hllx relay` prints. server/relay/wire.ts is the other end.
// It avoids | \ ! and the other characters that differ between EBCDIC code pages. Its own variables start with an
// underscore, as no field can. Its procedures expose the verdict, because SIGNAL ON SYNTAX stays inside them.
import type { Layout } from "../../../areas/layout.ts";
import { builtInLayouts, type Area } from "../../../areas/layouts.ts";
import { userFieldsOf } from "../../../areas/user-fields.ts";
import { rexxNames, type FieldNames } from "../../../languages/rexx/exit/stems.ts";

interface Relay {
  point: string;
  layout: Layout;
  url: URL;
  user: string;
  secretDataset: string;
  proceedIfUnreachable: boolean;
  timeoutSeconds: number;
}

const width = 72;

export function relayExec(relay: Relay): string {
  const { point, layout, url, user, secretDataset, proceedIfUnreachable } = relay;
  const groups = userFieldGroups(layout);
  const tls = url.protocol === "https:" ? "\n/* HTTPS needs an AT-TLS rule for this server and port. */" : "";
  return `/* REXX: hands each call at ${point} to hllx. Made by hllx relay. */
_user = '${user}'
_dsn = '${secretDataset}'
_proceedIfUnreachable = '${proceedIfUnreachable ? "YES" : "NO"}'${tls}
${settings(relay).join("\n")}

signal on syntax
_data = ''
${[...sendCalls(layout), ...groups].join("\n")}

_secret = readSecret(_dsn)
if _secret = '' then
  call finish 'NO', 'Cannot read the secret from' _dsn'.'
_out.0 = 0
_out.1 = ''
call post
if rc = 0 then call finish 'YES'

/* After any status but 2xx, the messages hold the answer. */
_text = ''
do _i = 1 to _out.0
  _text = _text _out._i
end
parse value space(_text, 0) with 'HLLX(' _size ':' _answer ')'
if _size = '' then call unreachable
if _size <> length(_answer) then
  call finish 'NO', 'The answer from hllx is damaged.'
if _answer = '' then call unreachable
do while _answer <> ''
  parse var _answer _name '=' _hex ',' _answer
  call value _name, x2c(_hex)
end
exit 0

unreachable:
  say 'hllx is unreachable at ${point}, RC' rc':' _out.1
  if _proceedIfUnreachable = 'YES' then call finish 'YES'
  call finish 'NO', 'hllx is unreachable. Try again later.'

syntax:
  call finish 'NO', 'REXX error' rc 'in line' sigl 'of the relay.'

finish:
  parse arg proceed, longMsg
  if proceed = 'NO' then shortMsg = 'hllx relay failed'
  exit 0

/* Text travels in hex, which no translation can change. */
addFields:
  do _f = 1 to words(arg(1))
    _name = word(arg(1), _f)
    if symbol(_name) = 'VAR' then
      _data = _data _name'='c2x(strip(value(_name), 'T'))','
  end
  return

addStems:
  do _s = 1 to words(arg(1))
    _stem = word(arg(1), _s)
    if symbol(_stem'.0') = 'VAR' then do _i = 0 to value(_stem'.0')
      call addFields _stem'.'_i
    end
  end
  return
${groups.length > 0 ? addNumbered : ""}
readSecret: procedure expose proceed shortMsg longMsg
  if bpxwdyn("ALLOC DA('"arg(1)"') SHR RTDDN(DD)") <> 0 then return ''
  line.1 = ''
  address MVS 'EXECIO 1 DISKR' dd '(STEM LINE. FINIS'
  call bpxwdyn 'FREE FI('dd')'
  return word(line.1, 1)

post: procedure expose proceed shortMsg longMsg rc,
    _data _user _secret _in. _out.
  data = space(_data 'END', 0)
  body.1 = '{"version":"'c2x(1)'","user":"'c2x(_user)'",'
  n = 2
  do at = 1 to length(data) by 64
    body.n = '"'n'":"'strip(substr(data, at, 64))'",'
    n = n + 1
  end
  body.n = '"secret":"'_secret'"}'
  body.0 = n
  parse value '_IN _OUT BODY' with inStem outStem jsonStem
  call syscalls 'SIGOFF'
  address LINKMVS 'CMNURIRX inStem outStem jsonStem'
  return`;
}

const addNumbered = `
/* 'name:15' stands for name01 to name15. */
addNumbered:
  do _s = 1 to words(arg(1))
    parse value word(arg(1), _s) with _start ':' _count
    do _i = 1 to _count
      call addFields _start''right(_i, 2, '0')
    end
  end
  return
`;

/** CMNURIRX's settings. An asterisk continues one on the next line. */
function settings({ point, url, timeoutSeconds }: Relay): string[] {
  const lines = [
    `Server=${url.hostname}`,
    `Port=${url.port || (url.protocol === "https:" ? 443 : 80)}`,
    `URN=${url.pathname.replace(/\/+$/, "")}/relay/${point}`,
    "Method=POST",
    `HttpTimeout=${timeoutSeconds}`,
  ].flatMap((line) => line.replace(/.{58}(?=.)/g, "$&*\n").split("\n"));
  return [...lines.map((line, index) => `_in.${index + 1} = '${line}'`), `_in.0 = ${lines.length}`];
}

/** Each value goes under its plain name, and under any other name that the site has given it. */
function sendCalls(layout: Layout): string[] {
  const [own, builtIn] = [rexxNames(layout), rexxNames(builtInLayouts[layout.area as Area])];
  const known = new Set(
    [...builtIn.fields, ...builtIn.chains.flatMap(({ fields }) => fields)].flatMap((f) => f.spellings),
  );
  const namesOf = ({ spellings }: FieldNames): string[] => spellings.filter((name, at) => at === 0 || !known.has(name));
  return [
    ...calls("addFields", ["userid", "callOrigin", ...own.fields.flatMap(namesOf)]),
    ...own.chains.flatMap(({ name, fields }) => calls("addStems", [...new Set([name, ...fields.flatMap(namesOf)])])),
  ];
}

function calls(routine: string, names: string[]): string[] {
  const call = (list: string): string => `call ${routine} '${list}'`;
  const lists: string[] = [];
  for (const name of names) {
    const longer = `${lists.at(-1)} ${name}`;
    if (lists.length > 0 && call(longer).length <= width) lists[lists.length - 1] = longer;
    else lists.push(name);
  }
  return lists.map((list) => (call(list).length <= width ? call(list) : `call ${routine},\n  '${list}'`));
}

/** User fields are numbered from 01 within each length. */
function userFieldGroups(layout: Layout): string[] {
  const counts = new Map(Object.keys(userFieldsOf(layout)).map((name) => [name.slice(0, -2), Number(name.slice(-2))]));
  return calls(
    "addNumbered",
    Array.from(counts, ([start, count]) => `${start}:${count}`),
  );
}
