// Runs the rules on one file.
import { isIdentifier, type SourceFile } from "typescript/ast";
import { applyAllowances } from "./findings/allow.js";
import type { Finding, Flaw } from "./findings/finding.js";
import { checkAssertion } from "./rules/cast.js";
import { checkConjuring } from "./rules/generic-result.js";
import { checkConstructor } from "./rules/constructors.js";
import { checkDecoding, mayDecode } from "./rules/decoding.js";
import { checkHeritage } from "./rules/heritage.js";
import { checkAssignInto, checkJsxSpread } from "./rules/literal.js";
import { checkObjectAssign, checkOverlay, isObjectAssign } from "./rules/overlay.js";
import { checkSuppressions } from "./rules/suppressed.js";
import { checkCallback, checkValues } from "./rules/value.js";
import { SourceText } from "./findings/source-text.js";
import { sitesOf } from "./syntax/sites.js";
import type { Knowledge } from "./types/analysis.js";

export async function checkFile(known: Knowledge, file: SourceFile): Promise<Finding[]> {
  const source = new SourceText(file.fileName, file.text);
  const sites = sitesOf(file);
  const calls = sites.calls.filter(
    ({ expression }) => !(isIdentifier(expression) && sites.plainFunctions.has(expression.text)),
  );
  const flaws: Flaw[][] = await Promise.all([
    ...sites.assertions.map((assertion) => checkAssertion(known, assertion)),
    ...calls.filter((call) => call.typeArguments).map((call) => checkConjuring(known, call)),
    checkValues(known, sites.values),
    ...sites.callbacks.map((callback) => checkCallback(known, callback)),
    ...sites.jsxSpreads.map((spread) => checkJsxSpread(known, spread)),
    ...sites.overlays.map((literal) => checkOverlay(known, literal)),
    ...calls.filter(isObjectAssign).flatMap((call) => [checkObjectAssign(known, call), checkAssignInto(known, call)]),
    ...sites.subclasses.map((declaration) => checkHeritage(known, declaration)),
    ...calls.filter(mayDecode).map((call) => checkDecoding(known, call)),
    ...sites.constructors.map(({ use, name }) => checkConstructor(known, use, name)),
    checkSuppressions(known, file, source, sites),
  ]);
  const distinct = new Map(flaws.flat().map((flaw) => [`${flaw.rule} ${flaw.start}`, flaw]));
  return applyAllowances([...distinct.values()], source, file).map((flaw) => source.locate(flaw));
}
