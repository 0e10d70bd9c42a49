import type { Checker } from "typescript/async";
import type { Reach } from "../files/reach.js";
import { Comparer } from "./compare.js";
import { Generics } from "./generics.js";
import { Messages } from "./messages.js";
import { MessageSearch } from "./search.js";
import { Soundness } from "./soundness.js";
import { Types } from "./types.js";

/** What is known of one project's types. */
export interface TypeAnalysis {
  readonly types: Types;
  readonly messages: Messages;
  readonly search: MessageSearch;
  readonly compare: Comparer;
  readonly soundness: Soundness;
  readonly generics: Generics;
}

export function analyzeTypes(checker: Checker, reach: Reach): TypeAnalysis {
  const types = new Types(checker);
  const messages = new Messages(types);
  const search = new MessageSearch(types, messages, reach);
  return {
    types,
    messages,
    search,
    compare: new Comparer(types, messages, search),
    soundness: new Soundness(types, messages),
    generics: new Generics(types, messages),
  };
}
