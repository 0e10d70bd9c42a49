import { withWorkspace } from "../../support/typescript/workspace.js";
import type { CheckOptions, CheckResult } from "./options.js";
import { resultOf } from "./result.js";
import { Session } from "./session.js";
import { findUnexamined } from "./unexamined.js";

/** One full run, in a compiler of its own. */
export function checkOnce(options: CheckOptions): Promise<CheckResult> {
  return withWorkspace(options.projects ?? [], async (workspace) => {
    const session = await Session.start(workspace, options.tests);
    return resultOf(session, await findUnexamined(session), options);
  });
}
