// A message whose required fields lead back to itself can never be built.
import { InputError } from "../../support/errors.js";
import type { Field, Message, Oneof } from "./model.js";
import type { Requirement } from "./required.js";

export type Requirements = Map<Field | Oneof, Requirement>;

/** Drops the inherited requirements that close a cycle. Returns a warning for each cycle that the schema declares. */
export function resolveCycles(requirements: Requirements): string[] {
  for (const field of fieldsInCycles(requirements)) {
    const requirement = requirements.get(field);
    if (requirement?.by !== "inheritance") continue;
    if (requirement.fallback) requirements.set(field, requirement.fallback);
    else requirements.delete(field);
  }
  const cyclic = fieldsInCycles(requirements);
  for (const field of cyclic) {
    const requirement = requirements.get(field.oneof ?? field);
    if (requirement?.by !== "setting") continue;
    throw new InputError(
      `${requirement.source}: \`required\` closes a cycle that no message can fill: ${describe(cycleThrough(field, cyclic))}.`,
    );
  }
  const warnings: string[] = [];
  const reported = new Set<Field>();
  for (const field of cyclic) {
    if (reported.has(field) || !field.file.generated) continue;
    const cycle = cycleThrough(field, cyclic);
    for (const member of cycle) reported.add(member);
    warnings.push(
      `${field.file.fullName}: a cycle of required fields, so no such message can be built: ${describe(cycle)}.`,
    );
  }
  return warnings;
}

function targetOf(field: Field): Message | undefined {
  return field.hasPresence && field.type.kind === "message" ? field.type.message : undefined;
}

function fieldsInCycles(requirements: Requirements): Set<Field> {
  // A need is a required field, or the fields of a required oneof. It is met once one of its messages can be built, and
  // a message can be built once all its needs are met. The needs that remain are in a cycle, or lead to one.
  const needs = new Map<Message, Set<readonly Field[]>>();
  const waiting = new Map<Message, (readonly Field[])[]>();
  for (const member of requirements.keys()) {
    const alternatives = member.kind === "oneof" ? member.fields : [member];
    const targets = alternatives.flatMap((field) => targetOf(field) ?? []);
    if (targets.length < alternatives.length) continue;
    needs.set(member.parent, (needs.get(member.parent) ?? new Set()).add(alternatives));
    for (const target of targets) waiting.get(target)?.push(alternatives) ?? waiting.set(target, [alternatives]);
  }
  const buildable = [...waiting.keys()].filter((message) => !needs.has(message));
  for (const message of buildable) {
    for (const need of waiting.get(message) ?? []) {
      const owner = need[0]?.parent as Message;
      const open = needs.get(owner);
      if (open?.delete(need) && open.size === 0) buildable.push(owner);
    }
  }
  const stuck = new Set([...needs.values()].flatMap((open) => [...open].flat()));
  return new Set([...stuck].filter((field) => cycleThrough(field, stuck).length > 0));
}

/** The shortest cycle of `usable` fields that starts with `first`; empty if there is none. */
function cycleThrough(first: Field, usable: ReadonlySet<Field>): Field[] {
  const cameFrom = new Map<Field, Field | undefined>([[first, undefined]]);
  for (const field of cameFrom.keys()) {
    if (targetOf(field) === first.parent) {
      const cycle: Field[] = [];
      for (let step: Field | undefined = field; step; step = cameFrom.get(step)) cycle.unshift(step);
      return cycle;
    }
    for (const next of targetOf(field)?.fields ?? []) {
      if (usable.has(next) && !cameFrom.has(next)) cameFrom.set(next, field);
    }
  }
  return [];
}

function describe(cycle: readonly Field[]): string {
  return [...cycle.map((field) => field.fullName), cycle[0]?.parent.fullName].join(" → ");
}
