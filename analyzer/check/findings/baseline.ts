// The baseline: the findings that a code base had when it adopted `check`. An entry is identified by its file, its
// rule and the text of its line, never by the line number.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { InputError, reasonOf } from "../../../support/errors.js";
import { compareText, displayPath, toPosix } from "../../../support/paths.js";
import { writeFiles } from "../../../support/write-files.js";
import type { Finding } from "./finding.js";

const VERSION = 1;

interface Entry {
  /** Relative to the baseline, so that it serves from any working folder. */
  readonly file: string;
  readonly rule: string;
  readonly code: string;
  readonly count: number;
}

export interface BaselineResult {
  readonly findings: Finding[];
  readonly baselined: number;
  readonly mended: number;
}

/** `checked` holds the absolute paths of this run's files. The entries for other files belong to other runs. */
export function applyBaseline(path: string, findings: readonly Finding[], checked: readonly string[]): BaselineResult {
  const left = new Map<string, number>();
  for (const entry of readBaseline(path).filter(belongsTo(path, checked)))
    left.set(keyOf(entry), (left.get(keyOf(entry)) ?? 0) + entry.count);
  const fresh = findings.filter((finding) => {
    const key = keyOf(entryOf(path, finding));
    const count = left.get(key) ?? 0;
    if (count > 0) left.set(key, count - 1);
    return count === 0;
  });
  return {
    findings: fresh,
    baselined: findings.length - fresh.length,
    mended: [...left.values()].reduce((a, b) => a + b, 0),
  };
}

export function writeBaseline(path: string, findings: readonly Finding[], checked: readonly string[]): void {
  const isOurs = belongsTo(path, checked);
  const others = existsSync(path) ? readBaseline(path).filter((entry) => !isOurs(entry)) : [];
  const entries = new Map(others.map((entry) => [keyOf(entry), entry]));
  for (const entry of findings.map((finding) => entryOf(path, finding))) {
    entries.set(keyOf(entry), { ...entry, count: (entries.get(keyOf(entry))?.count ?? 0) + 1 });
  }
  const sorted = [...entries].sort(([a], [b]) => compareText(a, b)).map(([, entry]) => entry);
  const content = `${JSON.stringify({ version: VERSION, findings: sorted }, undefined, 2)}\n`;
  writeFiles([{ path: resolve(path), content }]);
}

function belongsTo(path: string, checked: readonly string[]): (entry: Entry) => boolean {
  const files = new Set(checked.map((file) => resolve(file)));
  return (entry) => {
    const file = resolve(dirname(path), entry.file);
    return files.has(file) || !existsSync(file);
  };
}

function entryOf(path: string, { file, rule, code }: Finding): Entry {
  return { file: toPosix(relative(dirname(path), file)), rule, code: code.trim().replace(/\s+/g, " "), count: 1 };
}

/** Ignores what a formatter changes within a line: spaces, quotes, commas and semicolons. */
function keyOf({ file, rule, code }: Entry): string {
  return [file, rule, code.replace(/[\s"';,]/g, "")].join("\n");
}

function readBaseline(path: string): Entry[] {
  const refuse = (cause: string): never => {
    throw new InputError(`${displayPath(resolve(path))}: ${cause}`);
  };
  if (!existsSync(path)) refuse("there is no such baseline. Make it with --update-baseline.");
  let json: { version?: unknown; findings?: unknown } | null = null;
  try {
    json = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    refuse(`the baseline cannot be read: ${reasonOf(error)}`);
  }
  if (typeof json?.version === "number" && json.version > VERSION) {
    refuse(
      `this baseline has version ${json.version}, and this strictproto reads version ${VERSION}. Upgrade strictproto.`,
    );
  }
  const entries = json?.version === VERSION ? json.findings : undefined;
  return Array.isArray(entries) && entries.every(isEntry)
    ? entries
    : refuse(
        `this is not a baseline of version ${VERSION}. Name another file, or delete it and use --update-baseline.`,
      );
}

function isEntry(entry: Partial<Record<keyof Entry, unknown>> | null): entry is Entry {
  const texts = [entry?.file, entry?.rule, entry?.code];
  return texts.every((text) => typeof text === "string") && Number.isInteger(entry?.count) && Number(entry?.count) > 0;
}
