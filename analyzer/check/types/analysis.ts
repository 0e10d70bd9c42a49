import type { Checker } from "typescript/async";
import type { Reach } from "../files/reach.js";
import { Generics } from "./generics.js";
import { Messages } from "./messages.js";
import { Mismatches } from "./mismatch.js";
import { MessageSearch } from "./search.js";
import { Soundness } from "./soundness.js";
import { Types } from "./types.js";

/** The questions that rules can ask about one project's types. Answers are cached for as long as this is kept. */
export interface TypeAnalysis {
  readonly reach: Reach;
  /** The type of a node or a symbol, and a type's members. */
  readonly types: Types;
  /** Whether a type is a message, and which. */
  readonly messages: Messages;
  /** Whether a type has a message somewhere inside. */
  readonly search: MessageSearch;
  /** What tsc lets through in a value that it accepts. */
  readonly soundness: Soundness;
  /** What an assertion claims without proof. */
  readonly mismatches: Mismatches;
  /** What a type guard or an overload claims without proof. */
  readonly narrowing: Mismatches;
  readonly generics: Generics;
}

export function analyzeTypes(checker: Checker, reach: Reach): TypeAnalysis {
  const types = new Types(checker);
  const messages = new Messages(types, reach.mayDeclareMessage);
  const search = new MessageSearch(types, messages, reach);
  return {
    reach,
    types,
    messages,
    search,
    soundness: new Soundness(types, messages, search),
    mismatches: new Mismatches(types, messages, search, "assertion"),
    narrowing: new Mismatches(types, messages, search, "narrowing"),
    generics: new Generics(types, messages),
  };
}
