import * as ts from "typescript/ast";
import { nameOf } from "./syntax.js";

export type Routine = (ts.FunctionDeclaration | ts.MethodDeclaration) & { readonly body: ts.Block };

/** Where things are in a file that ts-proto wrote. */
export class Outline {
  readonly interfaces: ts.InterfaceDeclaration[] = [];
  private readonly routines = new Map<string, ts.Node>();

  constructor(file: ts.SourceFile) {
    for (const statement of file.statements) {
      if (ts.isInterfaceDeclaration(statement)) this.interfaces.push(statement);
      if (ts.isFunctionDeclaration(statement)) this.routines.set(nameOf(statement) ?? "", statement);
      for (const variable of ts.isVariableStatement(statement) ? statement.declarationList.declarations : []) {
        const { initializer } = variable;
        for (const member of initializer && ts.isObjectLiteralExpression(initializer) ? initializer.properties : []) {
          if (ts.isMethodDeclaration(member)) this.routines.set(`${nameOf(variable)}.${nameOf(member)}`, member);
        }
      }
    }
  }

  /** `Order.encode`, which is `orderEncode` under `outputStandaloneFunctions`. */
  method(message: string, name: string): Routine | undefined {
    const standalone =
      message.charAt(0).toLowerCase() + message.slice(1) + name.charAt(0).toUpperCase() + name.slice(1);
    return this.routine(`${message}.${name}`) ?? this.routine(standalone);
  }

  createBase(message: string): Routine | undefined {
    return this.routine(`createBase${message}`);
  }

  private routine(name: string): Routine | undefined {
    const routine = this.routines.get(name) as Routine | undefined;
    return routine?.body && routine;
  }
}

/** The keys that stand for fields, in the order of the schema. */
export function fieldsOf(declaration: ts.InterfaceDeclaration): ts.PropertySignatureDeclaration[] {
  return declaration.members
    .filter(ts.isPropertySignatureDeclaration)
    .filter((member) => !["$type", "$brand", UNKNOWN_FIELDS].includes(nameOf(member) ?? ""));
}

export const UNKNOWN_FIELDS = "_unknownFields";
