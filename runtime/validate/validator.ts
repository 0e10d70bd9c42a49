// Runs the zod schemas of a service's requests for a handler, and words their issues as gRPC's callers expect them.
import { type Field, type Layout, layoutIn, layoutOf } from "../reflect/layout.js";
import type { OneofValue } from "../reflect/values.js";
import type { ServiceDescriptor } from "../rpc/service.js";
import type { Validator } from "../rpc/validate.js";
import { isBytes, isMap } from "../wire/platform.js";
import { untilFirstIssue } from "./check.js";
import { REDACTED } from "./redact.js";

interface RequestSchema {
  safeParse(value: unknown, context?: object): { error?: { issues: readonly Issue[] } | undefined };
}

interface Issue {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

/**
 * A request with more values than this gets only its first violation. A few megabytes can hold a million invalid
 * messages, and listing all of their issues would take zod gigabytes.
 */
const MOST_VALUES_FOR_ALL_ISSUES = 10_000;

/** `schemas` has each method's request schema under the method's key. A method without one takes every request. */
export function validator<Server, Client>(
  service: ServiceDescriptor<Server, Client>,
  schemas: { readonly [key: string]: RequestSchema },
): Validator<Server> {
  const methods: ServiceDescriptor<unknown, Record<string, unknown>>["methods"] = service.methods;
  const byName = new Map(Object.entries(schemas).map(([key, schema]) => [methods[key]?.name, schema]));
  return {
    typeName: service.typeName,
    violations(method, request) {
      const schema = byName.get(method.name);
      return (schema ? issuesOf(schema, request) : []).map(({ path, message }) => ({
        field: protoPath(layoutOf(method.input), request, path),
        description: message,
      }));
    },
  };
}

function issuesOf(schema: RequestSchema, request: unknown): readonly Issue[] {
  const first = untilFirstIssue(() => schema.safeParse(request, { abortEarly: true })).error?.issues ?? [];
  return first.length > 0 && isSmall(request) ? (schema.safeParse(request).error?.issues ?? first) : first;
}

function isSmall(request: unknown): boolean {
  const values = [request];
  // The loop also visits what it adds.
  for (const value of values) {
    if (typeof value !== "object" || value === null || isBytes(value)) continue;
    for (const part of Array.isArray(value) || isMap(value) ? value.values() : Object.values(value)) {
      if (values.push(part) > MOST_VALUES_FOR_ALL_ISSUES) return false;
    }
  }
  return true;
}

/** Turns `["lines", 2, "payment", "value"]` into `lines[2].card`. Only the request says which case a oneof holds. */
function protoPath(root: Layout, request: unknown, path: readonly PropertyKey[]): string {
  const names: string[] = [];
  let layout: Layout | undefined = root;
  let value = request;
  for (let index = 0; layout && index < path.length; index++) {
    const member: Field | undefined = layout.fields.find(({ key }) => key === path[index]);
    if (member === undefined) break;
    value = partOf(value, member.key);
    const field: Field | undefined = member.cases ? member.cases.get((value as OneofValue | undefined)?.case) : member;
    if (field === undefined || (member.cases && path[++index] !== "value")) {
      names.push((member.info.oneof ?? member.info).protoName);
      break;
    }
    if (member.cases) value = partOf(value, "value");
    let subscript = "";
    if (field.cardinality !== "singular" && index + 1 < path.length) {
      const step = path[++index] as string | number;
      subscript = step === REDACTED ? step : `[${field.keySlot?.kind === "string" ? JSON.stringify(step) : step}]`;
      value = partOf(value, step);
    }
    names.push(field.info.protoName + subscript);
    layout = field.slot.kind === "message" ? layoutIn(field.slot) : undefined;
  }
  return names.join(".");
}

/** In a path, a map's boolean or bigint key is a string. */
function partOf(value: unknown, step: string | number): unknown {
  if (!isMap(value)) return (value as Record<string | number, unknown> | undefined)?.[step];
  if (value.has(step)) return value.get(step);
  return value.get(/^-?\d+$/.test(`${step}`) ? BigInt(step) : { true: true, false: false }[step]);
}
