import * as ts from "typescript/ast";
import { nameOf } from "./syntax.js";

export type FunctionWithBody = (ts.FunctionDeclaration | ts.MethodDeclaration) & { readonly body: ts.Block };

/** Where things are in a file that ts-proto wrote. */
export class Outline {
  readonly interfaces: ts.InterfaceDeclaration[] = [];
  private readonly functions = new Map<string, ts.Node>();

  constructor(file: ts.SourceFile) {
    for (const statement of file.statements) {
      if (ts.isInterfaceDeclaration(statement)) this.interfaces.push(statement);
      if (ts.isFunctionDeclaration(statement)) this.functions.set(nameOf(statement) ?? "", statement);
      for (const variable of ts.isVariableStatement(statement) ? statement.declarationList.declarations : []) {
        const { initializer } = variable;
        for (const member of initializer && ts.isObjectLiteralExpression(initializer) ? initializer.properties : []) {
          if (ts.isMethodDeclaration(member)) this.functions.set(`${nameOf(variable)}.${nameOf(member)}`, member);
        }
      }
    }
  }

  /** `Order.encode`, which is `orderEncode` under `outputStandaloneFunctions`. */
  method(message: string, name: string): FunctionWithBody | undefined {
    const standalone =
      message.charAt(0).toLowerCase() + message.slice(1) + name.charAt(0).toUpperCase() + name.slice(1);
    return this.functionNamed(`${message}.${name}`) ?? this.functionNamed(standalone);
  }

  createBase(message: string): FunctionWithBody | undefined {
    return this.functionNamed(`createBase${message}`);
  }

  private functionNamed(name: string): FunctionWithBody | undefined {
    const method = this.functions.get(name) as FunctionWithBody | undefined;
    return method?.body && method;
  }
}

/** The keys that stand for fields, in the order of the schema. */
export function fieldsOf(declaration: ts.InterfaceDeclaration): ts.PropertySignatureDeclaration[] {
  return declaration.members
    .filter(ts.isPropertySignatureDeclaration)
    .filter((member) => !["$type", "$brand", UNKNOWN_FIELDS].includes(nameOf(member) ?? ""));
}

export const UNKNOWN_FIELDS = "_unknownFields";
