// Patterns are written for RE2, which never backtracks. JavaScript's engine does, and could hang on one such as
// `^(a+)+$`. So this follows all paths at once, in a time that is linear in the text.
import { NO_CHARACTER, parse, type State } from "./parse.js";

export interface Pattern {
  readonly source: string;
  test(text: string): boolean;
}

/** Compiles a `pattern` rule. Throws a `SyntaxError` if it is not valid RE2. */
export function re2(source: string): Pattern {
  const end: State = { next: [], seen: 0 };
  const start = parse(source)(end);
  // Counts every position ever tested, so that `seen` needs no reset.
  let step = 0;
  return {
    source,
    test(text) {
      let pending: State[] = [];
      let before = NO_CHARACTER;
      for (let index = 0; index <= text.length; index += before > 0xffff ? 2 : 1) {
        const after = text.codePointAt(index) ?? NO_CHARACTER;
        const following: State[] = [];
        step++;
        for (let state: State | undefined = start; state; state = pending.pop()) {
          if (state === end) return true;
          if (state.seen === step) continue;
          state.seen = step;
          const { takes, holds } = state;
          if (takes ? after === NO_CHARACTER || !takes(after) : holds && !holds(before, after)) continue;
          for (const next of state.next) (takes ? following : pending).push(next);
        }
        pending = following;
        before = after;
      }
      return false;
    },
  };
}
