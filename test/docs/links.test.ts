import { existsSync, globSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/project.ts";
import { pages } from "./pages.ts";

const pageNamed = (name) => pages.find((page) => page.name === name);

function linksOf({ name, prose }) {
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    path: path ? posix.join(posix.dirname(name), path) : name,
    anchor,
  }));
}

test.each(pages)("every link in $name leads to a file, and to one heading in it", (page) => {
  const broken = linksOf(page).filter(({ path, anchor }) => {
    if (anchor === undefined) return !existsSync(join(root, path));
    return pageNamed(path)?.anchors.filter((each) => each === anchor).length !== 1;
  });
  expect(broken).toEqual([]);
});

const { files: published } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** npm adds the README and package.json to whatever `files` lists. */
const isPublished = (path) =>
  ["README.md", "package.json", ...published].some((entry) => path === entry || path.startsWith(`${entry}/`));

test("no page in the npm package links to a file that the package omits", () => {
  const omitted = pages
    .filter(({ name }) => isPublished(name))
    .flatMap((page) =>
      linksOf(page)
        .filter(({ path }) => !isPublished(path))
        .map(({ path }) => `${page.name}: ${path}`),
    );
  expect(omitted).toEqual([]);
});

const readme = pageNamed("README.md");
const contents = linksOf({ ...readme, prose: readme.prose.replace(/^[^|].*/gm, "") }).map(({ path }) => path);

test("the README's table has every page of the manual", () => {
  expect(contents.toSorted()).toEqual(
    pages
      .map(({ name }) => name)
      .filter((name) => name.startsWith("docs/"))
      .sort(),
  );
});

test("each page of the guide ends with a link to the next in the README's table", () => {
  const guide = contents.filter((name) => name.startsWith("docs/guide/"));
  expect(guide[0]).toBe("docs/guide/concepts.md");
  expect(guide.map((name) => linksOf(pageNamed(name)).at(-1).path)).toEqual(contents.slice(1, guide.length + 1));
});

test("every page that the source or a sample names exists", () => {
  const files = globSync(["{src,scripts,samples,bench}/**/*.{ts,js,yaml}", "hllx.yaml", "trace/README.md"], {
    cwd: root,
  });
  const missing = files.flatMap((file) =>
    (readFileSync(join(root, file), "utf8").match(/\bdocs\/[\w/-]+\.md/g) ?? [])
      .filter((page) => !existsSync(join(root, page)))
      .map((page) => `${file}: ${page}`),
  );
  expect(missing).toEqual([]);
});
