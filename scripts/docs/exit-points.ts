import { byteLayoutOf, hexOffset } from "../../src/areas/codec-layout.ts";
import { layoutRows, type LayoutRow } from "../../src/areas/describe.ts";
import { areaNames, builtInLayouts, tableOf, type Area } from "../../src/areas/layouts.ts";
import { pointsOf, runsAsSubroutine } from "../../src/areas/points.ts";
import { callLimits } from "../../src/areas/limits.ts";
import { grouped } from "../../src/common/text.ts";
import { code, table } from "./markdown.ts";

const introduction = `# Exit points and their data

**The layouts on this page are hllx's own.** The vendor's field tables for the exits are not public, and nothing here
was checked against a running ZMF. The Published columns mark the names that appear in the vendor's public guides and
samples. Other names, the lengths and codes, which area has which field, and most descriptions are our choice. Where
your ZMF has more, [add to a layout](#adding-to-a-layout).

\`hllx points [AREA]\` prints the same tables, with your project's exits and additions.

## Point names

A name is the area, \`0\`, then \`0\` (before) or \`1\` (after), then two letters or digits. \`X\` in position 7 marks a
service exit, which runs for every caller. The others are client exits: they run for origins SPF, ZDD and ECL, and are
skipped for XML. The job points are an exception: FTLR00BA, FTLR00BL, FTLR00BP, AUDT00AR, AUDT00RC and AUDT01JB belong to a
batch job and not to a panel, so they run for every origin. ZMF has more points than are listed here, so any
well-formed name is accepted, with a warning.

## Data in a call

All the points of an area share one layout, though not every point fills every field. An area of a package also has
[user fields](user-fields.md).

| Input | Is read as |
| --- | --- |
| A name | The plain name or the LE name, in any letter case. An unknown name, or one given twice, is an error. |
| A field | Text without its trailing blanks. A number becomes text. A field left out or \`null\` is \`""\`. Lengths count characters. |
| A date or time | \`20270115\` or \`2027-01-15\`; \`083000\`, \`08:30\` or \`08:30:00\`. The exit sees the digits alone. |
| A whole number | \`12\` or \`12.0\`, in \`tempChangeDuration\` and wherever the longer form does not fit. |
| A wrong date, time or number | As typed, with a warning, so that you can test an exit's own checks. If it does not fit, it is an error. |
| A chain | A list of up to ${grouped(callLimits.chainBlocks)} blocks, each a map of fields. A lone block is a list of one. |
| A chain of one-field blocks | Also a list of strings, or one string with a line for each block. |

A caller may set a read-only field or chain. An exit that changes one fails.

Offsets are in hex, from the start of the fixed area or of a block, as in a trace's dump. A chain's row gives the tag and
the size of its blocks. [Data areas](trace-format.md#data-areas) describes the bytes.

## Adding to a layout

\`\`\`yaml
# hllx.yaml
layouts:
  PCRE:
    fields:
      costCenter: 6 # a new field of 6 characters
      reviewDate: { length: 8, format: date, le: PCRTRVDT, readOnly: true, about: Day of the review }
      requestorName: { le: PCRTRQNM } # an LE name for a built-in field
    chains:
      siteInfo:
        fields: { region: 4 } # a new field in a built-in chain's blocks
      reviewers:
        le: PCRTVB9
        fields: { reviewer: 8, role: 12 }
\`\`\`

| Key | On | Meaning |
| --- | --- | --- |
| \`length\` | A field or block field | 1 to 32,767 characters. A new field needs it; a built-in one may have yours. |
| \`le\` | Anything without an LE name | A second name, which works wherever the first does. |
| \`readOnly\` | A new field or chain | An exit may not change it. |
| \`format\` | A new field or block field | \`date\`, \`time\` or \`number\`, to accept the forms above. |
| \`about\` | Anything | Shown by \`hllx points\`. |

A name is a letter and then letters, digits or underscores. Names must differ by more than letter case. JavaScript's own
(\`constructor\`, \`then\`), the links (\`head\`, \`next\`) and the variables of every REXX exit (\`userid\`, \`proceed\`) are
reserved. A built-in chain of one-field blocks takes no more fields.

[\`hllx layout import\`](copybooks.md) writes all this from your own copybook, and also \`header\`, which only COBOL exits use.

\`hllx check\` knows the additions, and writes their types to \`.hllx/site-fields.d.ts\`. List that file under \`include\`
in \`tsconfig.json\` to have your editor complete them.
`;

const publishedNames = { name: "name", le: "LE name", both: "both names" };

function section(area: Area): string {
  const points = pointsOf(area).map((point) => [
    code(point.name),
    point.kind,
    point.panel ?? "",
    point.about,
    point.published ? "yes" : "assumed",
  ]);
  const { fixed, chains } = byteLayoutOf(builtInLayouts[area]);
  const offsetOf = (row: LayoutRow): string => {
    const part = chains.find(({ name }) => name === (row.chain ?? row.name)) ?? fixed;
    const place = part.fields.find(({ name }) => name === row.name);
    return place ? code(`+${hexOffset(place.offset)}`) : `${code(part.tag)}, ${part.length} bytes`;
  };
  const fields = layoutRows(builtInLayouts[area]).map((row) => [
    code(row.chain ? `${row.chain}[].${row.name}` : row.name),
    code(row.le),
    offsetOf(row),
    String(row.length ?? "chain"),
    row.about + (row.readOnly ? " (read-only)" : ""),
    row.published ? publishedNames[row.published] : "",
  ]);
  const enclave = runsAsSubroutine(area)
    ? " Its exits run as subroutines in an established enclave, so their globals can outlive a call."
    : "";
  return [
    `## ${area}`,
    `${tableOf(area).about}. The fixed area has ${grouped(fixed.length)} bytes.${enclave}`,
    table(["Point", "Kind", "Panel", "Runs", "Published"], points),
    table(["Field", "LE name", "Offset", "Length", "Holds", "Published"], fields),
  ].join("\n\n");
}

export function exitPointsPage(): string {
  const areas = areaNames.map((area) => [`[${area}](#${area.toLowerCase()})`, tableOf(area).about]);
  return [introduction, "## Areas", table(["Area", "For"], areas), ...areaNames.map(section)].join("\n\n");
}
