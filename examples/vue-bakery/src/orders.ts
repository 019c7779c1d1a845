export interface Line {
  product: string;
  price: number;
  quantity: number;
}

export async function placeOrder(email: string, lines: Line[]): Promise<{ id: number }> {
  const response = await fetch('/api/orders', { method: 'POST', body: JSON.stringify({ email, lines }) });
  if (!response.ok) throw new Error(`The order was refused with ${response.status}.`);
  return response.json();
}
