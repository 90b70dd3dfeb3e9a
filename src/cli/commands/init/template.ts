// The files of a new project.
import { editorSchema, editorSchemaFile } from "../../../tools/check/editor-schema.ts";
import { textImportTypes } from "../../../languages/javascript/bundle-imports.ts";
import { enclaveGlobals } from "../../../languages/javascript/enclave-globals.ts";

export const examplePoint = "PCRE0101";

export const exampleFiles = {
  "hllx.yaml": `# yaml-language-server: $schema=${editorSchemaFile}
# \`npx hllx points\` lists the exit points; \`npx hllx check\` validates this file.
version: 2
codePage: 1047
exits:
  ${examplePoint}: exits/require-work-request.ts
`,

  "exits/require-work-request.ts": `import { defineExit } from "hllx/exit";

// Runs after the first panel of package create.
export default defineExit("PCRE", ({ data }) => {
  if (data.workChangeRequest === "") {
    return { proceed: false, shortMsg: "Work request needed", cursorField: "workChangeRequest" };
  }
  console.log("Work request", data.workChangeRequest);
  data.workChangeRequest = data.workChangeRequest.toUpperCase();
});
`,

  "exits/require-work-request.test.ts": `import { testHost } from "hllx/testing";
import { expect, test } from "vitest";

// A test states only what matters; the rest of the data is a valid package.
test("a package without a work request is refused", async () => {
  const result = await testHost().call("${examplePoint}", { workChangeRequest: "" });
  expect(result).toRefuse({ shortMsg: "Work request needed", cursorField: "workChangeRequest" });
});

test("a work request is put in capitals", async () => {
  const result = await testHost().call("${examplePoint}", { workChangeRequest: "wr-1042" });
  expect(result).toProceed({ data: { workChangeRequest: "WR-1042" } });
});
`,

  "calls/create.yaml": `# The data of a call: npx hllx call ${examplePoint} calls/create.yaml
applName: ACTP
packageTitle: Round invoices to the cent
workChangeRequest: wr-1042
`,
};

export const vitestConfig = `// \`npx vitest run --coverage\` reports on the exits.
export default {
  test: { coverage: { provider: "custom", customProviderModule: "hllx/coverage" } },
};
`;

const tsconfig = `{
  "compilerOptions": {
    "strict": true,
    "target": "es2024",
    "lib": ["es2024"],
    "module": "preserve",
    "moduleResolution": "bundler",
    "allowImportingTsExtensions": true,
    "skipLibCheck": true,
    "noEmit": true
  },
  "include": ["**/*.ts", ".hllx/*.d.ts"]
}
`;

/** The files that every project needs. */
export function supportFiles(): Record<string, string> {
  return {
    "tsconfig.json": tsconfig,
    "hllx-env.d.ts": enclaveGlobals + textImportTypes,
    ".gitignore": "node_modules/\ncoverage/\n.hllx/\n/trace/\n.env\n",
    ".vscode/extensions.json": '{ "recommendations": ["redhat.vscode-yaml", "vitest.explorer"] }\n',
    [editorSchemaFile]: editorSchema(),
  };
}
