// The `stream` rule. A reply stream starts when it is first read, so a call whose result is dropped sends nothing.
import type { CallExpression } from "typescript/ast";
import type { Violation } from "../findings/finding.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { isRpc, lazyStreamIn } from "../types/rpcs.js";
import { violationAt } from "./wording.js";

const ADVICE = {
  AsyncIterable: "Read it with `for await`.",
  Observable: "Subscribe to it, or pass it to `lastValueFrom`.",
};

/** `call` is a statement of its own, so its result is dropped. */
export async function checkStream(analysis: TypeAnalysis, call: CallExpression): Promise<Violation[]> {
  const { types } = analysis;
  const stream = await lazyStreamIn(types, await types.at(call));
  if (!stream || !(await isRpc(analysis, call))) return [];
  const text = `This call returns a stream that nobody reads, so it is never sent. \`await\` does not start it. ${ADVICE[stream]}`;
  return [violationAt(call, "stream", text)];
}
