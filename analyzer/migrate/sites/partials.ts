// Finds all the places that depend on partial messages, across the files of a code base.
import type * as ts from "typescript/ast";
import { nameOf } from "../../../generator/ts-proto/syntax.js";
import type { OpenProject } from "../../../support/typescript/workspace.js";
import type { Catalog } from "../code/catalog.js";
import { unwrap } from "../code/expressions.js";
import { mapInOrder } from "../code/in-order.js";
import { requiredSites, retypePartial, type Source } from "./annotations.js";
import { findPartialUses } from "./calls.js";
import { findHandlers, findPartialArguments, replySites, requestSites } from "./requests.js";
import { refusedSite, type Site } from "./site.js";

export interface UserFile {
  readonly file: ts.SourceFile;
  readonly catalog: Catalog;
  /** Its project, as it will be after the switch. */
  readonly switched: OpenProject;
}

export interface FileSites {
  readonly sites: Site[];
  /** The uses of variables whose `DeepPartial` type becomes the message itself. */
  readonly madeWhole: Set<ts.Node>;
}

/** Gives the places of each file, in the order of `files`. */
export async function findPartialSites(files: readonly UserFile[]): Promise<FileSites[]> {
  const scans = await mapInOrder(files, scan);
  const callers = new Map<string, Source[]>();
  for (const { partials, catalog } of scans) {
    for (const { node, parameter } of partials) {
      if (parameter) callers.set(idOf(parameter), [...(callers.get(idOf(parameter)) ?? []), { node, catalog }]);
    }
  }
  const callersOf = (parameter: ts.Node): Source[] => callers.get(idOf(parameter)) ?? [];

  // Whether each declaration that is typed as a `DeepPartial` becomes a whole message.
  const becameWhole = new Map<string, boolean>();
  for (const { types, catalog, handlers, completed, sites, madeWhole } of scans) {
    for (const type of types) {
      const { site, whole } = await retypePartial(type, { catalog, handlers, completed, callersOf });
      sites.push(site);
      becameWhole.set(idOf(type.parent), whole !== undefined);
      for (const use of whole?.uses ?? []) madeWhole.add(use);
      const node = whole?.declaration.initializer;
      if (node) sites.push(...(await requestSites({ node, shape: whole.shape, mayBeAbsent: false }, catalog)));
    }
  }

  const own = new Set(files.map(({ file }) => file.fileName));
  for (const { partials, catalog, sites } of scans) {
    for (const argument of partials) {
      const { node, parameter, becomesWhole } = argument;
      const isRetyped = parameter && becameWhole.get(idOf(parameter));
      if (isRetyped === false) {
        const why = `is passed for \`${nameOf(parameter as ts.Node) ?? "a parameter"}\`, whose \`DeepPartial\` is gone after the switch; give it every key if that becomes a whole message`;
        sites.push(refusedSite(node, why));
      } else if (isRetyped || becomesWhole) {
        const isWrapper = !isRetyped && parameter !== undefined && own.has(parameter.getSourceFile().fileName);
        const review = isWrapper
          ? "this argument got its missing keys; see that the function only sends it"
          : undefined;
        sites.push(...(await requestSites(argument, catalog, review)));
      }
    }
  }
  return scans;
}

async function scan({ file, catalog, switched }: UserFile) {
  const [{ calls, types }, handlers, required] = await Promise.all([
    findPartialUses(file, catalog),
    findHandlers(file, catalog),
    requiredSites(file, catalog),
  ]);
  const partials = await findPartialArguments(file, catalog, switched, new Set(calls.map(({ node }) => node)));
  const replies = (await Promise.all(handlers.map((handler) => replySites(handler, catalog)))).flat();
  const completed = [
    ...calls.flatMap((site) => (site.kind === "call" ? [...site.node.arguments] : [])),
    ...[...partials.filter(({ becomesWhole }) => becomesWhole), ...replies].map(({ node }) => node),
  ];
  const sites = [...calls, ...required, ...replies];
  const madeWhole = new Set<ts.Node>();
  return { catalog, types, handlers, partials, sites, madeWhole, completed: new Set(completed.map(unwrap)) };
}

/** The same in every project that sees the node. */
function idOf(node: ts.Node): string {
  return `${node.getSourceFile().fileName}:${node.pos}`;
}
