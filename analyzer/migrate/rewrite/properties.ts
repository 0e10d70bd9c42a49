// The values that the properties of an object literal hold.
import * as ts from "typescript/ast";
import { type Edit, insert, replace } from "../../../generator/ts-proto/syntax.js";
import { refuse } from "../code/refusal.js";

export function propertyValue(property: ts.Node): ts.Node {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  if (ts.isPropertyAssignment(property)) return property.initializer;
  return refuse(property, "is not a plain key with a value; write it as one");
}

/** Replaces what `propertyValue` gave, and spells out a shorthand property if need be. */
export function setValue(value: ts.Node, text: string): Edit {
  if (!ts.isShorthandPropertyAssignment(value.parent)) return replace(value, text);
  return text === value.getText() ? insert(value.end, "") : replace(value, `${value.getText()}: ${text}`);
}
