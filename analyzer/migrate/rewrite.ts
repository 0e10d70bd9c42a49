// Rewrites one file. Each place is rewritten whole or not at all.
import * as ts from "typescript/ast";
import type { API } from "typescript/sync";
import { accessedKey, applyEdits, type Edit, replace, withParsed } from "../../generator/ts-proto/syntax.js";
import type { Catalog, Shape } from "./catalog.js";
import { append, lineEndOf, withComments } from "./code/layout.js";
import type { Context } from "./context.js";
import { defaultProperties } from "./defaults.js";
import { absenceOf, core } from "./expressions.js";
import { Imports } from "./imports.js";
import { rewriteMessage } from "./literals.js";
import { place } from "./placement.js";
import { reflow } from "./reflow.js";
import { attempt, Refusal, refuse } from "./refusal.js";
import type { Copier } from "./sharing.js";
import type { Site } from "./sites.js";

export interface Job {
  readonly file: ts.SourceFile;
  /** In the order of the text, outer ones first. */
  readonly sites: readonly Site[];
  readonly catalog: Catalog;
  readonly copier: Copier;
  readonly hasStrictNullChecks: boolean;
  /** Places whose rewrite was tried and did not compile. */
  readonly barred: Map<Site, Refusal>;
}

export interface Rewritten {
  readonly edits: readonly Edit[];
  readonly text: string;
  readonly refusals: ReadonlyMap<Site, Refusal>;
}

export function rewriteFile(job: Job, api: API): Rewritten {
  const { file } = job;
  const rewriter = new Rewriter(job);
  const code = rewriter.editsWithin(file, []).map((edit) => reflow(edit, file, api));
  const imports = withParsed(api, file.fileName, applyEdits(file.text, code), (rewritten) =>
    rewriter.imports.edits(rewritten, lineEndOf(file)),
  );
  const edits = [...imports, ...code];
  return { edits, text: applyEdits(file.text, edits), refusals: rewriter.refusals };
}

class Rewriter {
  readonly imports: Imports;
  readonly refusals = new Map<Site, Refusal>();
  private readonly job: Job;
  private readonly starts: number[];
  private readonly byNode: Map<ts.Node, Site>;

  constructor(job: Job) {
    this.job = job;
    this.imports = new Imports(job.file, job.catalog);
    this.starts = job.sites.map(({ node }) => node.getStart());
    this.byNode = new Map(job.sites.map((site) => [site.node, site]));
  }

  /** The edits for the places at or below `node`, but for those that the `given` edits replace. */
  editsWithin(node: ts.Node, given: readonly Edit[], owner?: Site): Edit[] {
    const edits: Edit[] = [];
    let done = node.pos;
    for (let index = this.firstFrom(done); (this.starts[index] ?? node.end) < node.end; index++) {
      const site = this.job.sites[index] as Site;
      const start = this.starts[index] as number;
      const isCovered = given.some((edit) => edit.start <= start && start < edit.end);
      if (start < done || site.node.end > node.end || isCovered || site.node === owner?.node) continue;
      const own = this.tried(site, () => this.editsOf(site));
      if (own === undefined) continue;
      edits.push(...own);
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

  private tried<T>(site: Site, work: () => T): T | undefined {
    const outcome = this.job.barred.get(site) ?? attempt(work);
    this.refusals.delete(site);
    if (!(outcome instanceof Refusal)) return outcome;
    this.refusals.set(site, outcome);
    return undefined;
  }

  private editsOf(site: Site): Edit[] {
    if (site.kind === "refused") throw site.refusal;
    const { node } = site;
    const { parent } = node;
    const isSentAtOnce = ts.isCallExpression(parent) && accessedKey(parent.expression) === "encode";
    const context = this.contextOf(isSentAtOnce ? undefined : this.job.copier);
    if (site.kind === "literal") {
      return [replace(node, context.text(node, append(site.node, defaultProperties(site.missing, node, context))))];
    }
    const typeName = (): string => this.imports.reference(site.shape.name, node, "type");
    return place(site.node, literalOf(site.node, site.shape, context), site.shape, this.job.catalog, typeName);
  }

  private contextOf(copier: Copier | undefined): Context {
    const { catalog, file, hasStrictNullChecks } = this.job;
    const context: Context = {
      catalog,
      copier,
      imports: this.imports,
      absenceOf: (node) =>
        this.byNode.get(core(node))?.kind === "call" ? "never" : absenceOf(node, catalog.checker, hasStrictNullChecks),
      text: (node, edits) => {
        // Whoever brings edits for a literal is completing it.
        const inner = this.editsWithin(node, edits ?? [], edits && this.byNode.get(node));
        return applyEdits(file.text, [...inner, ...(edits ?? [])], node.getStart(), node.end);
      },
      nested: (node, shape) => {
        const site = this.byNode.get(node);
        if (site?.kind !== "call" || site.shape !== shape) return undefined;
        return this.tried(site, () => literalOf(site.node, shape, context));
      },
    };
    return context;
  }
}

function literalOf(call: ts.CallExpression, shape: Shape, context: Context): string {
  const [argument] = call.arguments;
  if (argument === undefined || argument.getText() === "undefined") {
    const properties = defaultProperties(shape.keys, call, context);
    return withComments(call, undefined, properties.length > 0 ? `{ ${properties.join(", ")} }` : "{}");
  }
  const literal = core(argument);
  if (!ts.isObjectLiteralExpression(literal) || call.arguments.length > 1) {
    refuse(argument, "is not an object literal, so the keys that it lacks are unknown");
  }
  return withComments(call, literal, rewriteMessage(literal, shape, context));
}
