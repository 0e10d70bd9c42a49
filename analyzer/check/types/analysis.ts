import type { Checker } from "typescript/async";
import type { Reach } from "../files/reach.js";
import { Generics } from "./generics.js";
import { Holders } from "./search.js";
import { Holes } from "./compare.js";
import { Messages } from "./messages.js";
import { Suspects } from "./soundness.js";
import { Types } from "./types.js";

/** What is known of one project's types. */
export interface Knowledge {
  readonly types: Types;
  readonly messages: Messages;
  readonly holders: Holders;
  readonly holes: Holes;
  readonly suspects: Suspects;
  readonly generics: Generics;
}

export function knowledgeOf(checker: Checker, reach: Reach): Knowledge {
  const types = new Types(checker);
  const messages = new Messages(types);
  const holders = new Holders(types, messages, reach);
  return {
    types,
    messages,
    holders,
    holes: new Holes(types, messages, holders),
    suspects: new Suspects(types, messages),
    generics: new Generics(types, messages),
  };
}
