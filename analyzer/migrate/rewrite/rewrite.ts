// Rewrites one file. Each place is rewritten whole or not at all.
import * as ts from "typescript/ast";
import type { API } from "typescript/async";
import { accessedKey, applyEdits, type Edit, replace, withParsed } from "../../../generator/ts-proto/syntax.js";
import type { Catalog } from "../code/catalog.js";
import { absenceOf, unwrap } from "../code/expressions.js";
import { lineEndOf } from "../code/layout.js";
import { attempt, quoted, Refusal } from "../code/refusal.js";
import type { Site } from "../sites/site.js";
import { rewriteCall } from "./call.js";
import type { Context } from "./context.js";
import type { Copier } from "./copier.js";
import { Imports } from "./imports.js";
import { replaceResult } from "./literals.js";
import { completeLiteral, completeValue } from "./optional-keys.js";
import { place } from "./placement.js";
import { reflow } from "./reflow.js";
import { rewriteValue, UNSET } from "./values.js";

/** A file with the places to rewrite in it. */
export interface Job extends Pick<Context, "catalog" | "copier" | "hasStrictNullChecks" | "madeWhole"> {
  readonly file: ts.SourceFile;
  readonly sites: readonly Site[];
  /** Places whose rewrite was tried and did not compile. */
  readonly rejected: Map<Site, Refusal>;
}

/** What became of a place: why it is left as it is, or why its rewrite wants a review, if it does. */
export type Outcome = Refusal | { readonly review: string | undefined };

export interface Rewritten {
  readonly edits: readonly Edit[];
  readonly text: string;
  /** A place that needed no change has none. */
  readonly outcomes: ReadonlyMap<Site, Outcome>;
}

export async function rewriteFile(job: Job, api: API): Promise<Rewritten> {
  const { file } = job;
  const rewriter = new Rewriter(job);
  const code = await Promise.all((await rewriter.editsWithin(file, [])).map((edit) => reflow(edit, file, api)));
  const imports = await withParsed(api, file.fileName, applyEdits(file.text, code), (rewritten) =>
    rewriter.imports.edits(rewritten, lineEndOf(file)),
  );
  const edits = [...imports, ...code];
  return { edits, text: applyEdits(file.text, edits), outcomes: rewriter.outcomes };
}

class Rewriter {
  readonly imports: Imports;
  readonly outcomes = new Map<Site, Outcome>();
  private readonly job: Job;
  private readonly catalog: Catalog;
  /** In the order of the text, outer ones first. */
  private readonly sites: readonly Site[];
  private readonly starts: number[];
  private readonly byNode: Map<ts.Node, Site>;
  private readonly underWay = new Set<Site>();

  constructor(job: Job) {
    this.job = job;
    this.catalog = job.catalog;
    this.imports = new Imports(job.file, job.catalog);
    this.sites = job.sites.toSorted((a, b) => a.node.getStart() - b.node.getStart() || b.node.end - a.node.end);
    this.starts = this.sites.map(({ node }) => node.getStart());
    this.byNode = new Map(this.sites.map((site) => [site.node, site]));
  }

  /** The edits for the places at or below `node`, but for those that the `given` edits replace. */
  async editsWithin(node: ts.Node, given: readonly Edit[]): Promise<Edit[]> {
    const edits: Edit[] = [];
    let done = node.pos;
    for (let index = this.firstFrom(done); (this.starts[index] ?? node.end) < node.end; index++) {
      const site = this.sites[index] as Site;
      const start = this.starts[index] as number;
      const isCovered = given.some((edit) => edit.start <= start && start < edit.end);
      if (start < done || site.node.end > node.end || isCovered || this.underWay.has(site)) continue;
      const { parent } = site.node;
      const isSentAtOnce =
        site.kind === "request" || (ts.isCallExpression(parent) && accessedKey(parent.expression) === "encode");
      const own = await this.record(site, isSentAtOnce ? undefined : this.job.copier, (context) =>
        this.editsOf(site, context),
      );
      if (own === undefined) continue;
      if (own.every(({ text }) => text === site.node.getText())) this.outcomes.delete(site);
      else edits.push(...own);
      done = site.node.end;
    }
    return edits;
  }

  private firstFrom(position: number): number {
    let [low, high] = [0, this.starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.starts[middle] as number) < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Does the work for a place and notes its outcome. Gives `undefined` if it was refused. */
  private async record<T>(
    site: Site,
    copier: Copier | undefined,
    work: (context: Context) => Promise<T>,
  ): Promise<T | undefined> {
    let { review } = site;
    const context = this.contextOf(copier, (node) => {
      review ??= `rewritten by the declared type of ${quoted(node)}; see that its values have no more and no fewer fields than that type names`;
    });
    this.underWay.add(site);
    const result = this.job.rejected.get(site) ?? (await attempt(() => work(context)));
    this.underWay.delete(site);
    this.outcomes.set(site, result instanceof Refusal ? result : { review });
    return result instanceof Refusal ? undefined : result;
  }

  private async editsOf(site: Site, context: Context): Promise<Edit[]> {
    switch (site.kind) {
      case "refused":
        throw site.refusal;
      case "call": {
        const typeName = (): Promise<string> => this.imports.reference(site.shape.name, site.node, "type");
        return place(site.node, await rewriteCall(site.node, site.shape, context), site.shape, this.catalog, typeName);
      }
      case "request": {
        const slot = { kind: "message", shape: site.shape } as const;
        const text = await rewriteValue(site.node, slot, site.mayBeAbsent ? UNSET : undefined, context);
        return [replaceResult(site.node, text)];
      }
      case "type":
        return [replace(site.node, site.text)];
      case "literal":
        return [await completeLiteral(site.node, site.missing, context)];
      case "value":
        return [await completeValue(site.node, site.missing, context)];
    }
  }

  private contextOf(copier: Copier | undefined, reliesOnType: Context["reliesOnType"]): Context {
    const { catalog, file, hasStrictNullChecks, madeWhole } = this.job;
    return {
      catalog,
      copier,
      hasStrictNullChecks,
      madeWhole,
      reliesOnType,
      rewriteValue,
      imports: this.imports,
      absenceOf: async (node) =>
        this.byNode.get(unwrap(node))?.kind === "call"
          ? "never"
          : absenceOf(node, catalog.checker, hasStrictNullChecks),
      text: async (node, edits = []) =>
        applyEdits(file.text, [...(await this.editsWithin(node, edits)), ...edits], node.getStart(), node.end),
      nested: async (node, shape) => {
        const site = this.byNode.get(node);
        if (site?.kind !== "call" || site.shape !== shape) return undefined;
        return this.record(site, copier, (context) => rewriteCall(site.node, shape, context));
      },
    };
  }
}
