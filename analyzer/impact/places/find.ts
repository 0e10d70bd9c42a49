// Finds the places in users' code that the changes touch.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import type { File } from "../../../generator/model/model.js";
import { compareText, toPosix } from "../../../support/paths.js";
import type { Workspace } from "../../../support/typescript/workspace.js";
import { scanWorkspace } from "../code/scan.js";
import type { Change } from "../compare/change.js";
import { findBuilds } from "./builds.js";
import { findDrops } from "./drops.js";
import { findInherits } from "./inherits.js";
import { type Hit, isOutputOf, type Place } from "./place.js";
import { findSwitches } from "./switches.js";
import { changesIn, type Targets } from "./targets.js";
import { findUses } from "./uses.js";

export interface Places {
  readonly byChange: ReadonlyMap<Change, readonly Place[]>;
  /** Each names code that could not be looked at, or not fully. */
  readonly warnings: readonly string[];
}

export async function findPlaces(workspace: Workspace, targets: Targets): Promise<Places> {
  const changes = changesIn(targets);
  const elements = changes.flatMap(({ before, after }) => [before ?? [], after ?? []].flat());
  const files = [...new Set(elements.map((element): File => (element.kind === "file" ? element : element.file)))];
  const messages = [
    ...new Set(elements.flatMap((one) => (one.kind === "field" || one.kind === "oneof" ? [one.parent.fullName] : []))),
  ];
  const found: { change: Change; path: string; place: Place }[] = [];
  let isDeclared = false;

  const { isOwn, warnings } = await scanWorkspace(workspace, {
    declares(path, { declaresMessage }) {
      // A bundle of declarations has another name, but still holds the brands.
      const declares = files.some((file) => isOutputOf(path, file)) || (declaresMessage && holdsBrand(path, messages));
      isDeclared ||= declares;
      return declares;
    },
    async visit(known, nodes) {
      const hits = await Promise.all([
        findBuilds(known, nodes, targets.newKeys),
        findInherits(known, nodes, targets.newKeys),
        findDrops(known, nodes, targets.newKeys),
        findSwitches(known, nodes, targets.newChoices),
        findUses(known, nodes, targets),
      ]);
      for (const hit of hits.flat())
        found.push({ change: hit.change, path: hit.node.getSourceFile().fileName, place: locate(hit) });
    },
  });

  const distinct = new Map<Change, Map<string, Place>>(changes.map((change) => [change, new Map()]));
  for (const { change, place } of found.filter(({ path }) => isOwn(path))) {
    distinct.get(change)?.set(`${place.kind} ${place.file}:${place.line}:${place.column}`, place);
  }
  const unseen =
    "No project holds the code that is generated for the changed schemas, so no place was found. Run `strictproto generate` first, or name another project with -p.";
  return {
    byChange: new Map([...distinct].map(([change, places]) => [change, [...places.values()].sort(comparePlaces)])),
    warnings: isDeclared ? warnings : [unseen, ...warnings],
  };
}

function holdsBrand(path: string, messages: readonly string[]): boolean {
  const text = readFileSync(path, "utf8");
  return messages.some((name) => text.includes(`"${name}"`) || text.includes(`'${name}'`));
}

function locate({ kind, node }: Hit): Place {
  const source = node.getSourceFile();
  const start = node.getStart();
  const { line, character } = source.getLineAndCharacterOfPosition(start);
  const code = /.*/.exec(source.text.slice(start - character))?.[0].trim() ?? "";
  return { kind, file: toPosix(relative(process.cwd(), source.fileName)), line: line + 1, column: character + 1, code };
}

function comparePlaces(a: Place, b: Place): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column || compareText(a.kind, b.kind);
}
