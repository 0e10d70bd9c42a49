export type OrderId = `order_${string}`;
export const orderId = {
  decode: (wire: string): OrderId => `order_${wire}`,
  encode: (id: OrderId): string => id.slice("order_".length),
};
