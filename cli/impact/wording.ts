// The sentences that all formats of `impact` share.
import type { Impact } from "../../analyzer/impact/impact.js";
import type { PlaceKind } from "../../analyzer/impact/places/place.js";
import { count } from "../report.js";

export interface Report extends Impact {
  /** As it was given. */
  readonly against: string;
  readonly allowBreaking: boolean;
}

export const BREAKS = "breaks stored or sent data";

export const MEANINGS: Record<PlaceKind, string> = {
  builds: "This literal lacks the new field.",
  inherits: "This message gets the new field from a constant, a factory or a fixture: nobody chose its value here.",
  drops: "This function reads most of the message's other fields, but not the new one.",
  switch: "This tells the values apart, but does not name the new one.",
  uses: "This uses something that was removed, or that means something else now.",
};

/** `quote` marks the name of the old version, which is the user's text. */
export function summaryOf({ entries, against, warnings }: Report, quote = (text: string): string => text): string {
  if (entries.length === 0) return `No changes to the schemas against ${quote(against)}.`;
  const breaking = entries.filter(({ breaksWire }) => breaksWire).length;
  const places = entries.reduce((sum, entry) => sum + entry.places.length, 0);
  const verdict = breaking > 1 ? `${breaking} break stored or sent data` : `${breaking === 0 ? "None" : 1} ${BREAKS}`;
  const found = places === 0 ? "No place in the code was found" : `${count(places, "place")} in the code to look at`;
  const caveat = warnings.length > 0 ? `, but see the ${warnings.length > 1 ? "warnings" : "warning"}` : "";
  return `${count(entries.length, "change")} against ${quote(against)}. ${verdict}. ${found}${caveat}.`;
}

const MAX_WIDTH = 120;

/** A line of code, cut to a width that fits a report. */
export function excerptOf(code: string): string {
  return code.length > MAX_WIDTH ? `${code.slice(0, MAX_WIDTH - 1).replace(/\p{Cs}$/u, "")}…` : code;
}

/** Control characters would steer a terminal, and direction marks would reorder the text around them. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, " ");
}
