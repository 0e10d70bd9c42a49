// Every check that runs on a source file. To add a rule:
//   1. Name and describe it in `RULES`, in findings/finding.ts.
//   2. Write its check in this folder, in a file that starts with the rule's name. stream.ts is a short example.
//   3. A check gets its nodes from a list in `Sites`. If none has the syntax that it needs, declare a list in
//      syntax/sites.ts and fill it in syntax/gather.ts.
//   4. Call it in `runRules` below. If it should be silent in test files, add it to `ignoredRules` in ../file.ts.
//   5. Put its cases in test/analyzer/check/cases/, list those in rules.slow.test.ts, and describe it in
//      docs/check-rules.md.
//
// The files any-or-excess-*.ts serve two rules, `any` and `excess`, since one comparison of types finds both.
// `loose-config` is about a tsconfig and no source file, so ../result.ts runs it.
import type { SourceFile } from "typescript/ast";
import type { Violation } from "../findings/finding.js";
import type { SourceText } from "../findings/source-text.js";
import type { Sites } from "../syntax/sites.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { checkSpreadArguments } from "./any-or-excess-arguments.js";
import { checkHeritage } from "./any-or-excess-class.js";
import { checkAssignInto, checkJsxSpread } from "./any-or-excess-literal.js";
import { checkCallback, checkValues } from "./any-or-excess-value.js";
import { checkWrite } from "./any-write.js";
import { checkAssertion } from "./cast-assertion.js";
import { checkGenericCall, hasTypeArguments } from "./cast-generic.js";
import { checkGuard, checkOverload } from "./cast-guard.js";
import { checkDecoding, mayDecode } from "./defaults-decoder.js";
import { checkMerge } from "./defaults-merge.js";
import { checkSpreads } from "./defaults-spread.js";
import { checkConstructor } from "./defaults-ts-proto.js";
import { checkReserved } from "./reserved.js";
import { checkStream } from "./stream.js";
import { checkSuppressions } from "./suppressed.js";

/** What the rules know of the file that is being checked. */
export interface RuleContext {
  readonly analysis: TypeAnalysis;
  readonly file: SourceFile;
  readonly source: SourceText;
  readonly sites: Sites;
  /** The keys that some message of the project reserves. */
  readonly reservedKeys: ReadonlySet<string>;
  /** False if nothing in the project can return a stream of messages. */
  readonly hasStreams: boolean;
}

/** Starts all checks before any is awaited, so that their questions to the compiler share round trips. */
export async function runRules({
  analysis,
  file,
  source,
  sites,
  reservedKeys,
  hasStreams,
}: RuleContext): Promise<Violation[]> {
  const each = <Site>(list: readonly Site[], check: (analysis: TypeAnalysis, site: Site) => Promise<Violation[]>) =>
    list.map((site) => check(analysis, site));
  const checks = [
    // cast
    ...each(sites.assertions, checkAssertion),
    ...each(
      sites.calls.filter(hasTypeArguments).map(({ call }) => call),
      checkGenericCall,
    ),
    ...each(sites.guards, checkGuard),
    ...each(sites.overloads, checkOverload),
    // any and excess
    checkValues(analysis, sites.values, sites.plainFunctions),
    ...each(sites.spreadCalls, checkSpreadArguments),
    ...each(sites.callbacks, checkCallback),
    ...each(sites.jsxSpreads, checkJsxSpread),
    ...each(sites.merges, checkAssignInto),
    ...each(sites.subclasses, checkHeritage),
    ...each(sites.writes, checkWrite),
    // defaults
    ...each(sites.spreads, checkSpreads),
    ...each(sites.merges, checkMerge),
    ...each(
      sites.calls.filter(mayDecode).map(({ call }) => call),
      checkDecoding,
    ),
    ...each(sites.constructors, checkConstructor),
    // reserved
    checkReserved(analysis, file, reservedKeys),
    // stream
    ...each(hasStreams ? sites.droppedCalls : [], checkStream),
    // suppressed
    checkSuppressions(analysis, file, source, sites),
  ];
  return (await Promise.all(checks)).flat();
}
