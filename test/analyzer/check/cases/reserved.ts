import { cases } from "./support.ts";

export const finds = cases`
const a = order.»giftCode;
const a = maybe?.»giftCode ?? "";
const a = order[»"giftCode"];
const key = "giftCode"; const a = maybe?.[»key];
const { »giftCode } = order;
const { »giftCode: code = "" } = order;
const { [»"giftCode"]: code } = order;
const f = ({ last: { »giftCode } }: { last: Order }) => giftCode;
for (const { »giftCode } of [order]) console.log(giftCode);
let code; ({ »giftCode: code } = order);
if (»"giftCode" in order) console.log(1);
order.»giftCode = undefined;
delete order.»giftCode;
const a: Order = { ...order, »giftCode: undefined };
const a = (order as any).»giftCode;
declare const some: Partial<Order>; const a = some.»giftCode;
const copy = { ...order, seen: true }; const a = copy.»giftCode;
function f<T extends Order>(one: T) { return one.»giftCode; }
type Code = Order[»"giftCode"];
type Part = Pick<Order, "id" | »"giftCode">;
`;

export const leaves = cases`
const a = { giftCode: "x" }; console.log(a.giftCode, loose.giftCode, order.id);
interface Own { giftCode?: never } declare const own: Own; const a = own.giftCode;
declare const either: Order | { giftCode: string }; const a = either.giftCode;
declare const old: Omit<Order, "giftCode"> & { giftCode: string }; const a = old.giftCode;
const { id, ...giftCode } = order;
const a = "order.giftCode"; // order.giftCode
for (const key of Object.keys(order) as (keyof Order)[]) console.log(order[key]);
`;
