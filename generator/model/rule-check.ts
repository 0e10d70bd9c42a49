import { InputError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import type { Rule } from "../settings/schema.js";
import { matchKind } from "./layers.js";
import type { Element, File } from "./model.js";
import { candidatePatterns, covers, matchesElement } from "./patterns.js";

/** Thrown when a part of the config refers to nothing in the schemas at hand. */
export class NoMatchError extends InputError {}

/** Throws if a rule matches none of `own`, the elements that this run generates. `all` also has the imported ones, for hints. */
export function checkRules(rules: readonly Rule[], own: readonly Element[], all: readonly Element[]): void {
  const problems = rules.flatMap((rule, index) =>
    own.some((element) => matchKind(rule, element)) ? [] : [`rules[${index}]: ${whyNoMatch(rule, own, all)}`],
  );
  if (problems.length > 0) throw new NoMatchError(problems.join("\n"));
}

/** Throws if a key of `extern` matches no package or type. */
export function checkExterns(patterns: readonly string[], all: readonly Element[]): void {
  const types = all.filter(({ kind }) => kind === "message" || kind === "enum" || kind === "extension");
  for (const pattern of patterns) {
    if (types.some(({ fullName }) => covers(pattern, fullName))) continue;
    const candidates = [...all.filter(({ kind }) => kind === "file"), ...types];
    throw new NoMatchError(`extern: "${pattern}" matches no package or type.${suggestion(pattern, candidates)}`);
  }
}

function whyNoMatch(rule: Rule, own: readonly Element[], all: readonly Element[]): string {
  const { match, type } = rule;
  const quoted = JSON.stringify({ match, type });
  const foreign = all.find((element) => matchKind(rule, element));
  if (foreign !== undefined) {
    const hint =
      foreign.kind === "message" ? ` To aim at the fields of that type, write type: ".${foreign.fullName}".` : "";
    return `${quoted} matches only inside ${foreign.fullName}, which is imported as well known or extern and so keeps its own settings.${hint}`;
  }
  if (match !== undefined && !own.some((element) => matchKind({ match }, element))) {
    const camel = own.find(
      (element) =>
        element.kind === "field" && element.name !== element.protoName && match.split(".").at(-1) === element.name,
    );
    const hint = camel
      ? ` Rules use proto names. Did you mean "${match.slice(0, -camel.name.length)}${camel.protoName}"?`
      : (withoutOneof(match, own) ?? suggestion(match, all));
    return `${quoted} matches nothing.${hint}`;
  }
  const types = all.filter(({ kind }) => kind === "message" || kind === "enum");
  const scalars = own.flatMap((element) => ("type" in element && "scalar" in element.type ? element.type.scalar : []));
  const exists =
    scalars.some((scalar) => scalar === type) || types.some((element) => matchKind({ match: type }, element));
  return `${quoted} matches nothing: no field${match ? " there" : ""} has that type.${exists ? "" : suggestion(type ?? "", types, scalars)}`;
}

/** The hint for `Order.payment.card`, where `payment` is a oneof: the field's proto name is `Order.card`. */
function withoutOneof(match: string, own: readonly Element[]): string | undefined {
  const field = own.find(
    (element) =>
      element.kind === "field" &&
      element.oneof !== undefined &&
      match.endsWith(`.${element.protoName}`) &&
      matchesElement(match.slice(0, -element.protoName.length - 1), element.oneof),
  );
  return field && ` A field's name leaves out its oneof. Did you mean ".${field.fullName}"?`;
}

function suggestion(pattern: string, elements: readonly Element[], others: readonly string[] = []): string {
  const fullNames = elements.flatMap((element) => (element.kind === "file" ? packagesOf(element) : element.fullName));
  // The usual mistakes for ".shop.v1.Order" and ".shop" are ".Order", "shop" and ".shop.*".
  const bare = pattern.replace(/^\.|\.\**$/g, "");
  const meant = fullNames.find((name) => name === bare) ?? fullNames.find((name) => name.endsWith(`.${bare}`));
  if (meant !== undefined) return ` Did you mean ".${meant}"?`;
  return didYouMean(pattern, [...candidatePatterns(pattern, fullNames), ...others]);
}

/** For the package `shop.v1`: `shop` and `shop.v1`. */
function packagesOf(file: File): string[] {
  return file.package.split(".").map((_, index, segments) => segments.slice(0, index + 1).join("."));
}
