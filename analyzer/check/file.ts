// Runs the rules on one file.
import { isIdentifier, type SourceFile } from "typescript/ast";
import { applyAllowComments } from "./findings/allow.js";
import type { Finding, Violation } from "./findings/finding.js";
import { SourceText } from "./findings/source-text.js";
import { checkAssertion } from "./rules/cast.js";
import { checkConstructor } from "./rules/constructors.js";
import { checkDecoding, mayDecode } from "./rules/decoding.js";
import { checkGenericResult } from "./rules/generic-result.js";
import { checkHeritage } from "./rules/heritage.js";
import { checkAssignInto, checkJsxSpread } from "./rules/literal.js";
import { checkObjectAssign, checkOverlay, isObjectAssign } from "./rules/overlay.js";
import { checkSuppressions } from "./rules/suppressed.js";
import { checkCallback, checkValues } from "./rules/value.js";
import { sitesOf } from "./syntax/sites.js";
import type { TypeAnalysis } from "./types/analysis.js";

export async function checkFile(analysis: TypeAnalysis, file: SourceFile): Promise<Finding[]> {
  const source = new SourceText(file.fileName, file.text);
  const sites = sitesOf(file);
  const calls = sites.calls.filter(
    ({ expression }) => !(isIdentifier(expression) && sites.plainFunctions.has(expression.text)),
  );
  const violations: Violation[][] = await Promise.all([
    ...sites.assertions.map((assertion) => checkAssertion(analysis, assertion)),
    ...calls.filter((call) => call.typeArguments).map((call) => checkGenericResult(analysis, call)),
    checkValues(analysis, sites.values),
    ...sites.callbacks.map((callback) => checkCallback(analysis, callback)),
    ...sites.jsxSpreads.map((spread) => checkJsxSpread(analysis, spread)),
    ...sites.overlays.map((literal) => checkOverlay(analysis, literal)),
    ...calls
      .filter(isObjectAssign)
      .flatMap((call) => [checkObjectAssign(analysis, call), checkAssignInto(analysis, call)]),
    ...sites.subclasses.map((declaration) => checkHeritage(analysis, declaration)),
    ...calls.filter(mayDecode).map((call) => checkDecoding(analysis, call)),
    ...sites.constructors.map(({ use, name }) => checkConstructor(analysis, use, name)),
    checkSuppressions(analysis, file, source, sites),
  ]);
  const distinct = new Map(violations.flat().map((violation) => [`${violation.rule} ${violation.start}`, violation]));
  return applyAllowComments([...distinct.values()], source, file).map((violation) => source.locate(violation));
}
