import { displayPath } from "../../support/paths.js";
import { missingImportHint, schemaHint } from "./protoc-hints.js";
import { findSchema, encodingProblem } from "./file-encoding.js";

const MOST_SHOWN = 20;

const NOT_FOUND = /^(.*): (?:File not found\.|Backslashes, .* are not allowed in the virtual path)$/;

/** protoc's errors with paths that an editor can open, without warnings and without errors that only follow others. */
export function explainProtocErrors(output: string, roots: readonly string[]): string {
  const lines = output.split(/\r?\n/).filter((line) => line !== "" && !/: warning: |^WARNING: |^[WI]\d{4} /.test(line));
  const missing = new Set(lines.flatMap((line) => line.match(NOT_FOUND)?.[1] ?? []));
  const lacksImport = new Set<string>();
  const explained = new Set<string>();
  for (const line of lines) {
    const [, name = "", position = "", text = line] = line.match(/^(.*?\.proto)((?::\d+:\d+)?): (.*)$/) ?? [];
    const path = findSchema(name, roots);
    const problem = path && encodingProblem(path);
    const place = `${path === undefined ? name : displayPath(path)}${position}`;
    const imported = text.match(/^Import "(.*)" was not found or had errors\.$/)?.[1];
    if (imported !== undefined) {
      lacksImport.add(name);
      if (!missing.has(imported)) continue;
      explained.add(`${place}: the import "${imported}" was not found. ${missingImportHint(imported, path)}`);
    } else if (problem) {
      explained.add(problem);
    } else if (!missing.has(name) && !lacksImport.has(name)) {
      explained.add(
        name === "" ? line.replace(/^Could not map to virtual file: /, "") : `${place}: ${text}${schemaHint(text)}`,
      );
    }
  }
  const all = explained.size > 0 ? [...explained] : lines;
  const rest = all.length > MOST_SHOWN ? [`… and ${all.length - MOST_SHOWN} more.`] : [];
  return [...all.slice(0, MOST_SHOWN), ...rest].join("\n");
}
